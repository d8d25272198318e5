import { recordsLayout } from 'ngx-entity-storage';
import { FakeStorageArea } from 'ngx-entity-storage/fake';
import { openTab } from '../../storage/spec-support/apps';
import { Item, openStore, Options, recordKey, Store } from '../spec-support/stores';

const items: Item[] = [5, 'b', 3, 'a', 1, 4].map((id) => ({ id, n: 1, pad: 'x'.repeat(120) }));
const migrated = items.map((item) => ({ ...item, n: 2 }));
const hidden = '{"name":"no id","n":0}';
const duplicate = '{"id":4,"n":0}';
const array = { items: `[${hidden},${duplicate},${JSON.stringify(items).slice(1)}` };
const records = Object.fromEntries(
  items.map((item, order) => [recordKey(item.id), { '@nes': { order }, data: item }]),
);

const layout = recordsLayout;
const migration = { version: 2, migrations: { 2: (row) => ({ ...row, n: row.n + 1 }) } };

/** `room` is in characters. Where it is given, it is too little to hold every row twice. */
const UPGRADES: [string, seed: object, Options, result: Item[], room?: number][] = [
  ['the move to records', array, { layout }, items],
  ['the move to records with little room', array, { layout }, items, 500],
  ['a move that migrates', array, { layout, ...migration }, migrated],
  ['a move that migrates with little room', array, { layout, ...migration }, migrated, 590],
  ['the migration of an array', array, migration, migrated],
  ['the migration of records', records, { layout, ...migration }, migrated],
];

/** Opens the collection in a tab that dies after `calls` storage calls, and says if it did. */
function openAndDie(area: FakeStorageArea, options: Options, calls: number) {
  const tab = openTab(area);
  tab.beforeCall = () => {
    if (calls-- <= 0) throw new Error('The tab is closed');
  };
  openStore(options, tab).getAll();
  tab.close();
  return calls < 0;
}

function inNewTab<T>(area: FakeStorageArea, options: Options, use: (store: Store) => T) {
  const tab = openTab(area);
  const result = use(openStore(options, tab));
  tab.close();
  return result;
}

for (const [name, seed, options, result, room = Infinity] of UPGRADES) {
  describe(`Cutting off ${name} after any storage call`, () => {
    function afterEachCut(check: (area: FakeStorageArea) => void) {
      const states = new Set<string>();
      for (let calls = 0, died = true; died; calls++) {
        const area = new FakeStorageArea({ seed: { ...seed } });
        area.setQuota(area.usedBytes + 2 * room);
        died = openAndDie(area, options, calls);
        const state = JSON.stringify(area.snapshot());
        if (!states.has(state)) check(area);
        states.add(state);
      }
      expect(states.size).toBeGreaterThan(options.layout ? items.length : 1);
    }

    it('loses nothing, applies nothing twice, and is finished by the next opening', () => {
      afterEachCut((area) => {
        expect(inNewTab(area, options, (store) => store.getAll())).toEqual(result);
        const done = area.snapshot();
        const withoutSteps = { ...options, migrations: {} };
        expect(inNewTab(area, withoutSteps, (store) => store.getAll())).toEqual(result);
        expect(done['@nes/probe']).toBeUndefined();
        if (options.layout) expect(done.items ?? '').not.toContain('pad');
        if (seed !== array) return;
        expect(Object.values(done).join()).toContain(hidden);
        expect(Object.values(done).join()).toContain(duplicate);
      });
    });

    it('keeps the writes that are made before it can be finished', () => {
      afterEachCut((area) => {
        const expected = result.slice(1, -1).map((item) => ({ ...item, pad: '' }));
        const tab = openTab(area);
        const store = openStore(options, tab);
        tab.beforeCall = (method) => {
          if (method === 'setItem') throw new Error('Not now');
        };
        expect(store.getAll()).toEqual(result);
        tab.beforeCall = undefined;
        area.setQuota(Infinity);
        store.removeMany([5, 4]);
        for (const { id } of expected) store.update(id, { pad: '' });
        expect(store.getAll()).toEqual(expected);
        tab.close();
        expect(inNewTab(area, options, (store) => store.getAll())).toEqual(expected);
      });
    });
  });
}
