import { recordsLayout } from 'ngx-entity-storage';
import { FakeStorageArea } from 'ngx-entity-storage/fake';
import {
  codesOf,
  collect,
  fault,
  openTab,
  useClock,
  useMock,
} from '../../storage/spec-support/apps';
import { bolt, idsOf, nut, openStore, Options, recordKey, washer } from '../spec-support/stores';

const layout = recordsLayout;
const open = (options: Options = {}) => openStore({ layout, ...options });
const many = (count: number) =>
  Array.from({ length: count }, (_, id) => ({ id, pad: 'x'.repeat(50) }));

describe('The records layout', () => {
  useClock();

  it('makes the same storage calls for a write, however large the collection', () => {
    const [few, lots] = [1, 300].map((count) => {
      const tab = openTab(new FakeStorageArea());
      const [store, calls] = [openStore({ layout }, tab), [] as string[]];
      store.addMany(many(count));
      tab.beforeCall = (method) => calls.push(method);
      store.add({ id: 'new' });
      store.update(0, { pad: '' });
      store.remove(0);
      return calls;
    });
    expect(lots).toEqual(few);
    expect(few.filter((method) => method !== 'getItem')).toEqual([
      'setItem',
      'setItem',
      'removeItem',
    ]);
  });

  it('loses no write of tabs that cannot see each other, and gives all the same order', () => {
    // Each tab of a browser works on its own copy, and the copies are merged key by key.
    const copies = [new FakeStorageArea(), new FakeStorageArea()];
    const stores = copies.map((copy) => openStore({ layout }, openTab(copy)));
    const ids = Array.from({ length: 20 }, (_, index) => 20 - index);
    for (const id of ids) stores[id % 2].add({ id });
    const written = copies.map((copy) => Object.entries(copy.snapshot()));
    copies.forEach((copy, index) => {
      const merge = copy.openTab();
      for (const [key, text] of written[1 - index].reverse()) merge.setItem(key, text);
    });
    expect(stores.map((store) => idsOf(store.entities()))).toEqual([ids, ids]);
  });

  it('orders by id those that were added at the same moment', () => {
    const record = (id) => ({ '@nes': { order: 7 }, data: { id } });
    useMock({ [recordKey('b')]: record('b'), [recordKey('a')]: record('a') });
    expect(idsOf(open().getAll())).toEqual(['a', 'b']);
  });

  it('adds at the end even after the clock has gone back', () => {
    useMock({ [recordKey(2)]: { '@nes': { order: 1.9e15 }, data: nut } });
    open().add(bolt);
    expect(open().getAll()).toEqual([nut, bolt]);
  });

  it('lets the last writer of one entity win', () => {
    const area = new FakeStorageArea();
    const [first, second] = [openTab(area), openTab(area)];
    const stores = [first, second].map((tab) => openStore({ layout }, tab));
    first.whileStale(() => {
      stores[1].add({ id: 1, by: 'second' });
      stores[0].add({ id: 1, by: 'first' });
    });
    expect(stores.map((store) => store.entities()[0].by)).toEqual(['first', 'first']);
  });

  it('hides only a damaged record, and sets it aside when its id is written', async () => {
    const { mock, errors } = useMock({ [recordKey(1)]: '{"id":1,"na', [recordKey(9)]: washer });
    const store = open();
    store.setAll([nut]);
    expect([store.getAll(), await codesOf(errors)]).toEqual([[nut], ['corrupt', 'corrupt']]);
    store.add(bolt);
    expect(mock.snapshot()['items:corrupt']).toBe('{"id":1,"na');
    expect(mock.snapshot()[recordKey(9)]).toBe(JSON.stringify(washer));
  });

  it('hides and keeps a record whose migration changes its id', () => {
    useMock();
    open().add(bolt);
    expect(open({ version: 2, migrations: { 2: () => nut } }).getAll()).toEqual([]);
    expect(open().getAll()).toEqual([bolt]);
  });

  it('uses the room that a batch frees, if there is one character to spare', () => {
    const { mock } = useMock();
    const store = open();
    store.addMany([bolt, nut]);
    mock.fill();
    expect(() => store.setAll([{ id: 3 }])).toThrowMatching(fault('quota'));
    mock.setQuota(mock.usedBytes + 2);
    store.setAll([{ id: 3 }, { id: 4 }]);
    expect(idsOf(open().getAll())).toEqual([3, 4]);
  });
});

describe('Opening an array as records', () => {
  it('moves it over in its order, with no change for a tab that watches', () => {
    const area = new FakeStorageArea({ seed: { items: [washer, bolt] } });
    const undo = area.fill();
    const changes = collect(openStore({ layout }, openTab(area)).changes$);
    undo();
    expect(openStore({ layout }, openTab(area)).getAll()).toEqual([washer, bolt]);
    expect(Object.keys(area.snapshot()).sort()).toEqual([recordKey(1), recordKey(3)]);
    expect(changes).toEqual([]);
  });

  it('moves all of it or none, whatever the room', () => {
    const moved = new Set<boolean>();
    for (let room = 0; room < 500; room += 7) {
      const area = new FakeStorageArea({ seed: { items: many(6) } });
      area.setQuota(area.usedBytes + 2 * room);
      const tab = openTab(area);
      expect(openStore({ layout }, tab).getAll()).toEqual(many(6));
      const keys = Object.keys(area.snapshot());
      expect(keys.length).toBe(keys.includes('items') ? 1 : 6);
      moved.add(keys.length > 1);
    }
    expect(moved).toEqual(new Set([false, true]));
  });

  it('leaves it readable and writable in place while there is no room', async () => {
    const { mock, errors } = useMock({ items: many(10) });
    mock.fill();
    const store = open();
    store.removeMany([0, 1]);
    store.addMany([{ id: 2 }, { id: 'new' }]);
    expect(await codesOf(errors)).toEqual(['quota']);
    const expected = [{ id: 2 }, ...many(10).slice(3), { id: 'new' }];
    expect(store.entities()).toEqual(expected);
    mock.setQuota(Infinity);
    expect([open().getAll(), 'items' in mock.snapshot()]).toEqual([expected, false]);
  });

  it('takes in what a tab on the array layout goes on writing', () => {
    const area = new FakeStorageArea();
    const store = openStore({ layout }, openTab(area));
    store.add(bolt);
    openStore({}, openTab(area)).addMany([{ id: 1, name: 'later' }, nut]);
    expect(store.entities()).toEqual([nut, { id: 1, name: 'later' }]);
    expect(openStore({ layout }, openTab(area)).getAll()).toEqual([...store.entities()]);
  });
});
