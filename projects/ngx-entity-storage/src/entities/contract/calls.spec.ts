import { collect, fault } from '../../storage/spec-support/apps';
import { describeContract } from '../spec-support/contract';
import { bolt, change, idsOf, Item, nut, Store, washer } from '../spec-support/stores';

describeContract('The calls of an entity service', (world) => {
  let store: Store;
  beforeEach(() => (store = world.open()));

  function expectEverywhere(items: Item[]) {
    expect(store.getAll()).withContext('getAll').toEqual(items);
    expect(store.entities()).withContext('entities').toEqual(items);
    expect(world.reload()).withContext('reload').toEqual(items);
  }

  it('start empty, and store nothing by reading', () => {
    expectEverywhere([]);
    expect(store.getById(1)).toBeNull();
    expect(world.snapshot()).toEqual({});
  });

  it('keep insertion order, and an entity keeps its place when it changes', () => {
    store.addMany([washer, bolt]);
    store.add(nut);
    store.add({ id: 3, size: 8 });
    expect(store.update(1, { size: 6 })).toEqual({ ...bolt, size: 6 });
    expectEverywhere([{ id: 3, size: 8 }, { ...bolt, size: 6 }, nut]);
  });

  it('put an entity that was removed and added again last', () => {
    store.addMany([bolt, nut]);
    store.remove(1);
    store.add(bolt);
    expectEverywhere([nut, bolt]);
  });

  it('let the later of two with one id in a batch win', () => {
    store.addMany([bolt, nut, { id: '1', name: 'later' }]);
    expectEverywhere([{ id: '1', name: 'later' }, nut]);
  });

  it('replace the list and its order with setAll', () => {
    store.addMany([bolt, nut, washer]);
    store.setAll([washer, { id: 4 }, bolt]);
    expectEverywhere([washer, { id: 4 }, bolt]);
  });

  it('take an unknown id for no error and no change', () => {
    store.add(bolt);
    const [changes, writes] = [collect(store.changes$), world.countWrites()];
    store.remove(9);
    store.removeMany([8, 9]);
    store.removeMany([]);
    store.addMany([]);
    expect(store.update(9, { name: 'x' })).toBeNull();
    expect([changes.length, writes()]).toEqual([0, 0]);
  });

  it('emit once for each call that changed something, and do not replay', () => {
    store.add(bolt);
    const changes = collect(store.changes$);
    const big = { ...bolt, size: 9 };
    store.add({ ...bolt });
    store.addMany([big, nut, washer]);
    store.setAll([washer, nut, big]);
    store.removeMany([2, 3]);
    store.clear();
    store.clear();
    expect(changes).toEqual([
      change({ added: [nut, washer], updated: [big] }),
      change({}),
      change({ removed: [nut, washer] }),
      change({ removed: [big] }),
    ]);
  });

  it('give the list at once on entities$, and again after each change', () => {
    store.add(bolt);
    const lists = collect(store.entities$);
    store.add(nut);
    store.remove(1);
    expect(lists).toEqual([[bolt], [bolt, nut], [nut]]);
  });

  it("take 1 and '1' for one entity, and keep the stored id's type", () => {
    store.addMany([bolt, nut]);
    store = world.open();
    store.remove('1');
    store.update('2', { id: '2' });
    expect(store.getById('2')).toEqual(nut);
    expectEverywhere([nut]);
  });

  it('take any other string or finite number for an id', () => {
    const ids = [0, -1.5, ' ', '__proto__', 'length', 'a"b\\:', '😀', '\ud800', '\ud801', 'null'];
    store.addMany(ids.map((id) => ({ id })));
    expectEverywhere(ids.map((id) => ({ id })));
    expect(ids.map((id) => store.getById(id)?.id)).toEqual(ids);
  });

  it('refuse to write with a bad id, and find nothing by one', () => {
    store.addMany([{ id: 'undefined' }, { id: 'null' }, { id: 'NaN' }]);
    const before = world.snapshot();
    for (const id of [undefined, '', null, NaN, Infinity, true, {}] as never[]) {
      expect(() => store.add({ id })).toThrowMatching(fault('invalid', 'id'));
      expect(() => store.addMany([bolt, { id }])).toThrowMatching(fault('invalid', 'id'));
      expect(() => store.setAll([bolt, { id }])).toThrowMatching(fault('invalid', 'id'));
      expect(() => store.update(id, {})).toThrowMatching(fault('invalid', 'id'));
      expect(() => store.removeMany(['null', id])).toThrowMatching(fault('invalid', 'id'));
      expect(store.getById(id)).toBeNull();
    }
    expect(world.snapshot()).toEqual(before);
  });

  it('refuse arguments of the wrong kind, and an update of the id', () => {
    store.add(bolt);
    expect(() => store.add(null as never)).toThrowMatching(fault('invalid'));
    expect(() => store.addMany(nut as never)).toThrowMatching(fault('invalid', 'array'));
    expect(() => store.setAll(undefined as never)).toThrowMatching(fault('invalid', 'array'));
    expect(() => store.removeMany('1' as never)).toThrowMatching(fault('invalid', 'array'));
    expect(() => store.update(1, null as never)).toThrowMatching(fault('invalid', 'object'));
    expect(() => store.update(1, { id: 2 })).toThrowMatching(fault('invalid', 'cannot change'));
    expectEverywhere([bolt]);
  });

  it('use idKey for the id', () => {
    const byName = world.open({ idKey: 'name' });
    byName.addMany([bolt, { id: 1, name: 'nut' }]);
    byName.remove('bolt');
    expect(() => byName.add({ id: 5 })).toThrowMatching(fault('invalid', '"name"'));
    expect(world.reload({ idKey: 'name' })).toEqual([{ id: 1, name: 'nut' }]);
  });

  it('are not affected by edits to what went in or came out', () => {
    const given = { id: 1, tags: ['a'] };
    store.add(given);
    for (const item of [given, store.getById(1), store.getAll()[0], store.update(1, {})]) {
      (item?.tags as string[]).push('edited');
    }
    store.add(nut);
    expectEverywhere([{ id: 1, tags: ['a'] }, nut]);
  });

  it('share frozen entities, which keep their identity while unchanged', async () => {
    store.addMany([{ id: 1, tags: ['a'] }, nut]);
    const list = store.entities();
    expect([list, list[0], list[0].tags].every(Object.isFrozen)).toBeTrue();
    store.setAll(store.getAll());
    expect(store.entities()).toBe(list);
    world.openElsewhere().update(2, { size: 1 });
    await world.delivered();
    expect(store.entities()[0]).toBe(list[0]);
    expect(store.entities()[1]).toEqual({ ...nut, size: 1 });
  });

  it('freeze a change and all that it holds, since subscribers share it', () => {
    const changes = collect(store.changes$);
    store.add({ id: 1, grid: [[{ cell: null }]] });
    const [{ added, removed }] = changes;
    const grid = added[0].grid as object[][];
    const parts = [changes[0], added, removed, added[0], grid, grid[0], grid[0][0]];
    expect(parts.filter((part) => !Object.isFrozen(part))).toEqual([]);
  });

  it('never guess a string into a date', () => {
    const item = { id: 1, name: 'due 2031-03-04T05:06:07Z', at: '2031-03-04T05:06:07.000Z' };
    store.add(item);
    expectEverywhere([item]);
  });

  it('keep apart collections whose keys are prefixes of each other', () => {
    const keys = ['user', 'users', 'user:1', 'user":', 'user":1'];
    world.storage.setItem('foreign', 'kept');
    for (const key of keys) world.open({ key }).addMany([{ id: 1, key }, { id: '":1' }]);
    world.open({ key: 'user' }).clear();
    expect(keys.map((key) => idsOf(world.reload({ key })))).toEqual(
      keys.map((key) => (key === 'user' ? [] : [1, '":1'])),
    );
    for (const key of keys) world.open({ key }).clear();
    expect(world.snapshot()).toEqual({ foreign: 'kept' });
  });
});
