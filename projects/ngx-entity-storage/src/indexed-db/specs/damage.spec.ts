import fc from 'fast-check';
import { same } from '../../entities/spec-support/calls';
import { idsOf, Item } from '../../entities/spec-support/stores';
import { codesOf } from '../../storage/spec-support/apps';
import { DbStore, describeDatabases, longItems } from '../spec-support/databases';
import { pageKey, valuesOf } from '../spec-support/raw-database';

const ITEMS = longItems(40);

const anyOtherValue = fc.oneof(
  fc.constantFrom('', 'null', '[]', '{}', '42', '[object Object]', '[null]', '{"@nes":{,"data":1}'),
  fc.constantFrom(null, 0, true, [], { id: 1 }, new Uint8Array(3), new Date(0)),
  fc.string({ unit: 'binary', minLength: 1 }).map((text) => `<${text}`),
);

/** Each makes of a stored text something that cannot be read. */
const anyDamage: fc.Arbitrary<(text: string) => unknown> = fc.oneof(
  anyOtherValue.map((value) => () => value),
  fc.nat().map((at) => (text) => text.slice(0, at % text.length)),
  fc.nat().map((at) => (text) => text.slice(1 + (at % 5))),
  fc
    .nat()
    .map((at) => (text) => `${text.slice(0, at % text.length)}\0${text.slice(at % text.length)}`),
);

const anyId = fc.nat(45);
const anyWrite: fc.Arbitrary<(store: DbStore) => Promise<unknown>> = fc.oneof(
  anyId.map((id) => (store) => store.add({ id })),
  anyId.map((id) => (store) => store.update(id, { text: 'y'.repeat(30_000) })),
  fc.array(anyId).map((ids) => (store) => store.removeMany(ids)),
  fc.constantFrom(
    (store) => store.setAll(ITEMS),
    (store) => store.clear(),
  ),
);

describeDatabases('A damaged value', (site) => {
  it('hides only its own rows, is reported, and is never destroyed without a copy', async () => {
    const kinds = new Set<unknown>();
    const writes = fc.array(anyWrite, { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(fc.nat(), anyDamage, writes, async (pick, damage, writes) => {
      await site.reset();
      await (await site.open()).addMany(ITEMS);
      site.app.close();
      const entries = await site.raw.entries();
      const [key, text] = entries[pick % entries.length];
      const damaged = damage(text as string);
      await site.raw.put(key, damaged);
      kinds.add(key[2]);

      const tab = site.newTab();
      const store = await site.open({}, tab);
      const lostIds = key[2] === 'page' ? idsOf(JSON.parse(text as string) as Item[]) : [];
      same(
        'the list',
        store.getAll(),
        ITEMS.filter(({ id }) => !lostIds.includes(id)),
      );
      same('the faults', await codesOf(tab.errors), ['corrupt']);
      for (const write of writes) {
        await write(store);
        const values = (await site.raw.entries()).map(([, value]) => JSON.stringify(value));
        // The row `null` is hidden in a page that can be read, so others may join it.
        const kept = damaged === '[null]' ? '"[null' : JSON.stringify(damaged);
        same(
          'the damaged value is kept',
          values.some((value) => value.startsWith(kept)),
          true,
        );
        same('a reload', await site.reload(), store.getAll());
      }
    });
    const numRuns = site.kind === 'IndexedDB' ? 40 : 300;
    await fc.assert(property, { seed: 14, numRuns, includeErrorInReport: true });
    expect(kinds).toEqual(new Set(['head', 'page']));
  });

  for (const kept of ['[0', '[]', '[1,0]', '[0,2]', '[-1]', 7]) {
    it(`brings no removed row back if it is ${kept} for the rows that a page keeps`, async () => {
      await site.raw.put(pageKey(0), '[{"id":1},{"id":2}]');
      await site.raw.put([...pageKey(0), 'kept'], kept);
      const store = await site.open();
      expect([store.getAll(), await codesOf(site.app.errors)]).toEqual([[], ['corrupt']]);
      await store.clear();
      expect(await valuesOf(site.raw, 'corrupt')).toEqual(['[{"id":1},{"id":2}]', kept]);
      expect(await valuesOf(site.raw, 'page')).toEqual([]);
    });
  }

  it('overwrites no other page if someone has put too many rows in one', async () => {
    await site.raw.put(pageKey(0), JSON.stringify(ITEMS));
    await site.raw.put(pageKey(12), '[{"id":"last"}]');
    await (await site.open()).update(0, { text: 'y'.repeat(950) });
    expect(idsOf(await site.reload())).toEqual([...idsOf(ITEMS), 'last']);
  });
});
