import { collect } from '../../storage/spec-support/apps';
import { until } from '../../storage/spec-support/waiting';
import { AnyStore, describeEveryStore } from '../spec-support/every-store';
import { bolt, change, idsOf, Item, nut, washer } from '../spec-support/stores';

describeEveryStore('The calls of an entity service', (world) => {
  let store: AnyStore;
  beforeEach(async () => (store = await world.open()));

  async function expectEverywhere(items: Item[]) {
    expect(store.getAll()).withContext('getAll').toEqual(items);
    expect(store.entities()).withContext('entities').toEqual(items);
    expect(await world.reload())
      .withContext('reload')
      .toEqual(items);
  }

  it('start empty, and store nothing by reading', async () => {
    await expectEverywhere([]);
    expect(store.getById(1)).toBeNull();
    expect(await world.snapshot()).toEqual({});
  });

  it('keep insertion order, and an entity keeps its place when it changes', async () => {
    await store.addMany([washer, bolt]);
    await store.add(nut);
    await store.add({ id: 3, size: 8 });
    expect(await store.update(1, { size: 6 })).toEqual({ ...bolt, size: 6 });
    await expectEverywhere([{ id: 3, size: 8 }, { ...bolt, size: 6 }, nut]);
  });

  it('put an entity that was removed and added again last', async () => {
    await store.addMany([bolt, nut]);
    await store.remove(1);
    await store.add(bolt);
    await expectEverywhere([nut, bolt]);
  });

  it('let the later of two with one id in a batch win', async () => {
    await store.addMany([bolt, nut, { id: '1', name: 'later' }]);
    await expectEverywhere([{ id: '1', name: 'later' }, nut]);
  });

  it('replace the list and its order with setAll', async () => {
    await store.addMany([bolt, nut, washer]);
    await store.setAll([washer, { id: 4 }, bolt]);
    await expectEverywhere([washer, { id: 4 }, bolt]);
  });

  it('take an unknown id for no error and no change', async () => {
    await store.add(bolt);
    const [changes, writes] = [collect(store.changes$), await world.countWrites()];
    await store.remove(9);
    await store.removeMany([8, 9]);
    await store.removeMany([]);
    await store.addMany([]);
    expect(await store.update(9, { name: 'x' })).toBeNull();
    expect([changes.length, await writes()]).toEqual([0, 0]);
  });

  it('emit once for each call that changed something, and do not replay', async () => {
    await store.add(bolt);
    const changes = collect(store.changes$);
    const big = { ...bolt, size: 9 };
    await store.add({ ...bolt });
    await store.addMany([big, nut, washer]);
    await store.setAll([washer, nut, big]);
    await store.removeMany([2, 3]);
    await store.clear();
    await store.clear();
    expect(changes).toEqual([
      change({ added: [nut, washer], updated: [big] }),
      change({}),
      change({ removed: [nut, washer] }),
      change({ removed: [big] }),
    ]);
  });

  it('give the list at once on entities$, and again after each change', async () => {
    await store.add(bolt);
    const lists = collect(store.entities$);
    await store.add(nut);
    await store.remove(1);
    expect(lists).toEqual([[bolt], [bolt, nut], [nut]]);
  });

  it("take 1 and '1' for one entity, and keep the stored id's type", async () => {
    await store.addMany([bolt, nut]);
    store = await world.open();
    await store.remove('1');
    await store.update('2', { id: '2' });
    expect(store.getById('2')).toEqual(nut);
    await expectEverywhere([nut]);
  });

  it('take any other string or finite number for an id', async () => {
    const ids = [0, -1.5, ' ', '__proto__', 'length', 'a"b\\:', '😀', '\ud800', '\ud801', 'null'];
    await store.addMany(ids.map((id) => ({ id })));
    await expectEverywhere(ids.map((id) => ({ id })));
    expect(ids.map((id) => store.getById(id)?.id)).toEqual(ids);
  });

  it('refuse to write with a bad id, and find nothing by one', async () => {
    await store.addMany([{ id: 'undefined' }, { id: 'null' }, { id: 'NaN' }]);
    const before = await world.snapshot();
    for (const id of [undefined, '', null, NaN, Infinity, true, {}] as never[]) {
      await world.expectFault(() => store.add({ id }), 'invalid', 'id');
      await world.expectFault(() => store.addMany([bolt, { id }]), 'invalid', 'id');
      await world.expectFault(() => store.setAll([bolt, { id }]), 'invalid', 'id');
      await world.expectFault(() => store.update(id, {}), 'invalid', 'id');
      await world.expectFault(() => store.removeMany(['null', id]), 'invalid', 'id');
      expect(store.getById(id)).toBeNull();
    }
    expect(await world.snapshot()).toEqual(before);
  });

  it('refuse arguments of the wrong kind, and an update of the id', async () => {
    await store.add(bolt);
    await world.expectFault(() => store.add(null as never), 'invalid');
    await world.expectFault(() => store.addMany(nut as never), 'invalid', 'array');
    await world.expectFault(() => store.setAll(undefined as never), 'invalid', 'array');
    await world.expectFault(() => store.removeMany('1' as never), 'invalid', 'array');
    await world.expectFault(() => store.update(1, null as never), 'invalid', 'object');
    await world.expectFault(() => store.update(1, { id: 2 }), 'invalid', 'cannot change');
    await expectEverywhere([bolt]);
  });

  it('use idKey for the id', async () => {
    const byName = await world.open({ idKey: 'name' });
    await byName.addMany([bolt, { id: 1, name: 'nut' }]);
    await byName.remove('bolt');
    await world.expectFault(() => byName.add({ id: 5 }), 'invalid', '"name"');
    expect(await world.reload({ idKey: 'name' })).toEqual([{ id: 1, name: 'nut' }]);
  });

  it('are not affected by edits to what went in or came out', async () => {
    const given = { id: 1, tags: ['a'] };
    await store.add(given);
    for (const item of [given, store.getById(1), store.getAll()[0], await store.update(1, {})]) {
      (item?.tags as string[]).push('edited');
    }
    await store.add(nut);
    await expectEverywhere([{ id: 1, tags: ['a'] }, nut]);
  });

  it('share frozen entities, which keep their identity while unchanged', async () => {
    await store.addMany([{ id: 1, tags: ['a'] }, nut]);
    const list = store.entities();
    expect([list, list[0], list[0].tags].every(Object.isFrozen)).toBeTrue();
    await store.setAll(store.getAll());
    expect(store.entities()).toBe(list);
    await (await world.openElsewhere()).update(2, { size: 1 });
    await until(() => store.entities() !== list);
    expect(store.entities()[0]).toBe(list[0]);
    expect(store.entities()[1]).toEqual({ ...nut, size: 1 });
  });

  it('freeze a change and all that it holds, since subscribers share it', async () => {
    const changes = collect(store.changes$);
    await store.add({ id: 1, grid: [[{ cell: null }]] });
    const [{ added, removed }] = changes;
    const grid = added[0].grid as object[][];
    const parts = [changes[0], added, removed, added[0], grid, grid[0], grid[0][0]];
    expect(parts.filter((part) => !Object.isFrozen(part))).toEqual([]);
  });

  it('never guess a string into a date', async () => {
    const item = { id: 1, name: 'due 2031-03-04T05:06:07Z', at: '2031-03-04T05:06:07.000Z' };
    await store.add(item);
    await expectEverywhere([item]);
  });

  it('keep apart collections whose keys are prefixes of each other', async () => {
    const keys = ['user', 'users', 'user:1', 'user":', 'user":1'];
    world.storage().setItem('foreign', 'kept');
    for (const key of keys)
      await (await world.open({ key })).addMany([{ id: 1, key }, { id: '":1' }]);
    await (await world.open({ key: 'user' })).clear();
    const lists = await Promise.all(keys.map((key) => world.reload({ key })));
    expect(lists.map(idsOf)).toEqual(keys.map((key) => (key === 'user' ? [] : [1, '":1'])));
    for (const key of keys) await (await world.open({ key })).clear();
    expect(await world.snapshot()).toEqual({ foreign: 'kept' });
  });
});
