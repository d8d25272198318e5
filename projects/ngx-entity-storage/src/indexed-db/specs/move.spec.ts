import { provideLocalStorage, recordsLayout, withNamespace } from 'ngx-entity-storage';
import { bolt, LAYOUTS, nut, openStore, washer } from '../../entities/spec-support/stores';
import { codesOf } from '../../storage/spec-support/apps';
import { describeDatabases } from '../spec-support/databases';
import { valuesOf } from '../spec-support/raw-database';

const MOVE = { moveFromLocalStorage: true };

describeDatabases('A move from local storage', (site) => {
  const local = (): Record<string, unknown> => ({ ...site.storage });
  const restore = (items: object) =>
    Object.entries(items).forEach(([key, text]) => site.storage.setItem(key, text));

  for (const { name, layout } of LAYOUTS) {
    it(`takes over the ${name} layout in its order, before any write`, async () => {
      openStore({ layout }, site.app).addMany([nut, bolt]);
      const store = site.create(MOVE);
      await store.add(washer);
      expect([store.getAll(), local()]).toEqual([[nut, bolt, washer], {}]);
      expect(await site.reload()).toEqual([nut, bolt, washer]);
    });

    it(`undoes no later write if a crash brings the ${name} layout back`, async () => {
      openStore({ layout }, site.app).addMany([bolt, nut, washer]);
      const before = local();
      const store = await site.open(MOVE);
      await Promise.all([store.remove(1), store.add({ id: 2 })]);
      restore(before);
      expect(await site.reload(MOVE)).toEqual([{ id: 2 }, washer]);
      const copies = await valuesOf(site.raw, 'corrupt');
      expect([local(), copies]).toEqual([{}, [JSON.stringify([bolt, nut])]]);
    });
  }

  it('does not happen unless it is asked for', async () => {
    restore({ items: '[{"id":1}]' });
    expect([await site.reload(), local()]).toEqual([[], { items: '[{"id":1}]' }]);
  });

  it('migrates on the way, and stays in its namespace', async () => {
    restore({ items: '[{"id":9}]', '@nes/ns:"ann":items': '[{"id":1}]' });
    const options = { ...MOVE, version: 2, migrations: { 2: (row) => ({ ...row, stock: 0 }) } };
    const items = await site.reload(options, [provideLocalStorage(withNamespace('ann'))]);
    expect([items, local()]).toEqual([[{ id: 1, stock: 0 }], { items: '[{"id":9}]' }]);
  });

  it('is made once by tabs that start together, and each opens with all rows', async () => {
    openStore({ layout: recordsLayout }, site.app).addMany([bolt, nut]);
    const lists = await Promise.all([1, 2, 3].map(() => site.reload(MOVE)));
    expect(lists).toEqual(Array(3).fill([bolt, nut]));
  });

  it('takes what an old tab wrote later, but sets it aside if both have changed', async () => {
    restore({ items: JSON.stringify([bolt, nut]) });
    await (await site.open(MOVE)).update(1, { name: 'new tab' });
    restore({ items: '[{"id":1,"name":"old tab"},{"id":2,"name":"old tab"},{"id":3}]' });
    const tab = site.newTab();
    const store = await site.open(MOVE, tab);
    expect(store.getAll()).toEqual([
      { id: 1, name: 'new tab' },
      { id: 2, name: 'old tab' },
      { id: 3 },
    ]);
    expect(await valuesOf(site.raw, 'corrupt')).toEqual(['[{"id":1,"name":"old tab"}]']);
    expect(await codesOf(tab.errors)).toEqual(['corrupt']);
  });

  it('sets aside a removed row that an old tab adds again, and says so', async () => {
    restore({ items: '[{"id":1}]' });
    await (await site.open(MOVE)).remove(1);
    restore({ items: '[{"id":1}]' });
    const tab = site.newTab();
    expect((await site.open(MOVE, tab)).getAll()).toEqual([]);
    expect(await valuesOf(site.raw, 'corrupt')).toEqual(['[{"id":1}]']);
    expect(await codesOf(tab.errors)).toEqual(['corrupt']);
  });

  it('leaves in local storage what it cannot read, and says so', async () => {
    restore({ items: '[{"id":1},{"name":"no id"}]', '@nes/row:"items":2': '{broken' });
    expect((await site.open(MOVE)).getAll()).toEqual([{ id: 1 }]);
    expect(local()).toEqual({ items: '[{"name":"no id"}]', '@nes/row:"items":2': '{broken' });
    expect(new Set(await codesOf(site.app.errors))).toEqual(new Set(['corrupt']));
  });

  it('frees the room of rows that have expired', async () => {
    restore({ items: '{"@nes":{"expires":5},"data":[{"id":1}]}' });
    expect([await site.reload(MOVE), local()]).toEqual([[], {}]);
  });

  it('is left to a newer version that has written to the database', async () => {
    await (await site.open({ version: 2 })).add(bolt);
    restore({ items: '[{"id":2}]' });
    expect([await site.reload(MOVE), local()]).toEqual([[], { items: '[{"id":2}]' }]);
  });
});
