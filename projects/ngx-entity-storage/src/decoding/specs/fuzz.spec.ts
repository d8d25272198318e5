import fc from 'fast-check';
import { storedSignal } from 'ngx-entity-storage';
import { FakeStorageArea } from 'ngx-entity-storage/fake';
import { describeLayouts, Item, recordKey } from '../../entities/spec-support/stores';
import { collect, fault, openTab } from '../../storage/spec-support/apps';

const json = fc.jsonValue({ maxDepth: 2 });
const entity = fc.record({ id: fc.constantFrom(1, '1', 2, 'a', '', null), v: json });
const row = fc.oneof({ weight: 3, arbitrary: entity }, json);
const data = fc.oneof({ weight: 3, arbitrary: fc.array(row, { maxLength: 5 }) }, row);
// No expiry lies in the past, since expired data is rightly destroyed.
const field = fc.constantFrom<unknown>(1, 1, 2, 3, 0, 1.5, '2', null, [1, 2], [[1]], {}, '}');
const expires = fc.constantFrom<unknown>(9e15, null, 'soon', '1', true, [9e15, null, 'x'], [[1]]);
const header = fc.record({ version: field, order: field, expires }, { requiredKeys: [] });
const whole = fc
  .oneof(data, fc.record({ '@nes': header, data }))
  .map((value) => JSON.stringify(value));
const damaged = fc
  .tuple(
    whole,
    fc.nat(),
    fc.constantFrom(0, 1, 5, Infinity),
    fc.constantFrom('', ...'"{}[],:\\ \0x'),
  )
  .map(([text, at, cut, put]) => {
    const start = at % text.length;
    return text.slice(0, start) + put + text.slice(start + cut);
  });
const anyText = fc.oneof(
  { weight: 3, arbitrary: whole },
  { weight: 2, arbitrary: damaged },
  fc.string({ unit: 'binary' }),
);

const anyOptions = fc.constantFrom(
  {},
  { ttl: 1e9 },
  { schema: (value): value is Item => typeof value.v !== 'number' },
  { version: 2, migrations: { 2: (old) => (old.v === null ? old.v.fails : old) } },
);

const WRITES = {
  add: (store) => store.add({ id: 1, v: 'new' }),
  remove: (store) => store.remove(1),
  setAll: (store) => store.setAll([{ id: 2, v: 'new' }]),
  clear: (store) => store.clear(),
};

const RUNS = { seed: 3, numRuns: 700, includeErrorInReport: true };

/** The rows in a text, as JSON, worked out without the library. */
function rowsIn(text: string): string[] | undefined {
  try {
    const parsed = JSON.parse(text);
    return [parsed?.['@nes'] && 'data' in parsed ? parsed.data : parsed]
      .flat()
      .map((row) => JSON.stringify(row));
  } catch {
    // What is no JSON has no rows.
    return undefined;
  }
}

/** Makes a write, and says whether it was refused for the sake of a newer version. */
function refused(area: FakeStorageArea, write: () => void) {
  const before = JSON.stringify(area.snapshot());
  try {
    write();
    return false;
  } catch (error) {
    if (!fault('version')(error) || JSON.stringify(area.snapshot()) !== before) throw error;
    return true;
  }
}

describeLayouts('Whatever text is stored', (open, layout) => {
  it('reads never throw, a reload agrees, and nothing hidden is destroyed without a copy', () => {
    const outcomes = new Set<string>();
    const keys = layout === 'array' ? ['items'] : ['items', recordKey(1)];
    const writes = fc.constantFrom(...Object.keys(WRITES));
    const property = fc.property(
      anyText,
      fc.constantFrom(...keys),
      anyOptions,
      writes,
      (text, key, options, write) => {
        const area = new FakeStorageArea({ seed: { [key]: text } });
        const tab = openTab(area);
        const store = open<Item>(options, tab);
        store.getById(1);
        collect(store.entities$);
        const shown = store.getAll().map((item) => JSON.stringify(item));
        if (refused(area, () => WRITES[write](store))) outcomes.add('refused');

        const kept = Object.values(area.snapshot());
        const empty = key === 'items' && /^(null|undefined|)$/.test(text.trim());
        if (!empty && !kept.includes(text)) {
          const hidden = rowsIn(text)?.filter((row) => !shown.includes(row)) ?? [text];
          const lost = hidden.filter((row) => !kept.some((value) => value.includes(row)));
          if (lost.length) throw new Error(`Lost ${lost}, and kept ${kept}`);
          if (hidden.length && shown.length) outcomes.add('partly hidden');
        }
        if ('items:corrupt' in area.snapshot()) outcomes.add('set aside');

        const [now, reloaded] = [store, open<Item>(options, tab)].map((one) =>
          JSON.stringify(one.getAll()),
        );
        tab.close();
        if (now !== reloaded) throw new Error(`Shows ${now}, but a reload ${reloaded}`);
      },
    );
    fc.assert(property, RUNS);
    expect(outcomes).toEqual(new Set(['refused', 'partly hidden', 'set aside']));
  });
});

describe('Whatever text is stored under a signal', () => {
  it('reads never throw, and what was not shown is not destroyed without a copy', () => {
    let copies = 0;
    const initials = fc.constantFrom<unknown>('initial', -7.5);
    const property = fc.property(
      anyText,
      anyOptions,
      initials,
      fc.boolean(),
      (text, options, initial, remove) => {
        const area = new FakeStorageArea({ seed: { value: text } });
        const tab = openTab(area);
        const value = tab.run(() => storedSignal<unknown>('value', initial, options));
        const hidden = value() === initial && !/^(undefined|)$/.test(text);
        refused(area, () => (remove ? value.remove() : value.set({ v: 'new' })));
        tab.close();
        if ('value:corrupt' in area.snapshot()) copies++;
        return !hidden || Object.values(area.snapshot()).includes(text);
      },
    );
    fc.assert(property, RUNS);
    expect(copies).toBeGreaterThan(0);
  });
});
