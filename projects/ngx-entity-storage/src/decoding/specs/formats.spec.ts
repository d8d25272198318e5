import { provideLocalStorage, recordsLayout, withNamespace } from 'ngx-entity-storage';
import superjson from 'superjson';
import { openStore, Options } from '../../entities/spec-support/stores';
import { useClock, useMock } from '../../storage/spec-support/apps';
import { openValue } from '../../values/spec-support/open-value';

// The formats of docs/formats.md. Users have these texts in storage, so none may ever change.

const items = [{ id: 1 }, { id: 'a"b' }];
const LIST = '[{"id":1},{"id":"a\\"b"}]';

const COLLECTIONS: [string, Options, Record<string, string>][] = [
  ['an array', {}, { items: LIST }],
  ['an array with a version', { version: 2 }, { items: `{"@nes":{"version":2},"data":${LIST}}` }],
  [
    'an array with a ttl',
    { ttl: 5 },
    { items: `{"@nes":{"expires":1800000000005},"data":${LIST}}` },
  ],
  ['an array in another codec', { codec: superjson }, { items: `{"json":${LIST}}` }],
];

const VALUES: [string, object, string][] = [
  ['a value', {}, '"dark"'],
  [
    'a value with a version and a ttl',
    { version: 2, ttl: 5 },
    '{"@nes":{"version":2,"expires":1800000000005},"data":"dark"}',
  ],
];

describe('The stored format', () => {
  useClock(1_800_000_000_000);

  for (const [name, options, stored] of COLLECTIONS) {
    it(`of ${name} is read, and written`, () => {
      const { mock } = useMock(stored);
      const store = openStore(options);
      expect(store.getAll()).toEqual(items);
      store.clear();
      store.addMany(items);
      expect(mock.snapshot()).toEqual(stored);
    });
  }

  it('of an array whose rows differ in version and expiry is read, and written', () => {
    const header = (lists) => `{"@nes":${JSON.stringify(lists)},"data":${LIST}}`;
    const { mock } = useMock({
      items: header({ version: [1, 2], expires: [null, 1800000000001] }),
    });
    const store = openStore({ version: 2, ttl: 5 });
    expect(store.getAll()).toEqual([items[1]]);
    store.add(items[1]);
    expect(mock.snapshot()).toEqual({
      items: header({ version: [1, 2], expires: [null, 1800000000005] }),
    });
  });

  it('of records is read, and written', () => {
    const header = (order) => `{"order":${order},"version":2,"expires":1800000000005}`;
    const stored = {
      '@nes/row:"items":a\\"b': `{"@nes":${header(1700000000000001)},"data":{"id":"a\\"b"}}`,
      '@nes/row:"items":1': `{"@nes":${header(1700000000000000)},"data":{"id":1}}`,
    };
    const { mock } = useMock(stored);
    const store = openStore({ layout: recordsLayout, version: 2, ttl: 5 });
    expect(store.getAll()).toEqual(items);
    store.addMany(items.map((item) => ({ ...item, changed: true })));
    store.addMany(items);
    expect(mock.snapshot()).toEqual(stored);
  });

  for (const [name, options, text] of VALUES) {
    it(`of ${name} is read, and written`, () => {
      const { mock } = useMock({ value: text });
      const theme = openValue('light', options);
      expect(theme()).toBe('dark');
      theme.remove();
      theme.set('dark');
      expect(mock.snapshot()).toEqual({ value: text });
    });
  }

  it('of a namespace is a prefix to every key', () => {
    const seed = { '@nes/ns:"ann":items': LIST, '@nes/ns:"ann":value': '[' };
    const { mock } = useMock(seed, [provideLocalStorage(withNamespace('ann'))]);
    expect(openStore({ layout: recordsLayout }).getAll()).toEqual(items);
    openValue(0).set(1);
    expect(mock.snapshot()).toEqual({
      '@nes/ns:"ann":@nes/row:"items":1': '{"@nes":{"order":0},"data":{"id":1}}',
      '@nes/ns:"ann":@nes/row:"items":a\\"b': '{"@nes":{"order":1},"data":{"id":"a\\"b"}}',
      '@nes/ns:"ann":value': '1',
      '@nes/ns:"ann":value:corrupt': '[',
    });
  });
});
