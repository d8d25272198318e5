import { EntityChange } from 'ngx-entity-storage';
import { NEVER } from 'rxjs';
import { collect } from '../../storage/spec-support/apps';
import { describeContract } from '../spec-support/contract';
import { bolt, change, idsOf, Item, nut, Store, washer } from '../spec-support/stores';

describeContract('Changes by others', (world) => {
  let store: Store;
  let changes: EntityChange<Item>[];
  beforeEach(() => {
    store = world.open();
    store.addMany([bolt, nut]);
    changes = collect(store.changes$);
  });

  it('reach a sibling on the same key once, before the call returns', () => {
    const sibling = world.open();
    const siblingChanges = collect(sibling.changes$);
    const writes = world.countWrites();
    sibling.remove(1);
    expect(changes).toEqual([change({ removed: [bolt] })]);
    expect(siblingChanges).toEqual(changes);
    expect(store.entities()).toEqual([nut]);
    expect(writes()).toBe(1);
  });

  it('arrive from another tab as row differences, and cause no write', async () => {
    const [other, writes] = [world.openElsewhere(), world.countWrites()];
    for (const call of [
      () => other.add(washer),
      () => other.add({ id: 1 }),
      () => other.remove(2),
    ]) {
      call();
      await world.delivered();
    }
    expect(changes).toEqual([
      change({ added: [washer], origin: 'external' }),
      change({ updated: [{ id: 1 }], origin: 'external' }),
      change({ removed: [nut], origin: 'external' }),
    ]);
    expect(store.entities()).toEqual([{ id: 1 }, washer]);
    expect(writes()).toBe(0);
  });

  it("make one change of another tab's clear(), and no write", async () => {
    const writes = world.countWrites();
    world.otherTab.clear();
    await world.delivered();
    expect(changes).toEqual([change({ removed: [bolt, nut], origin: 'external' })]);
    expect(writes()).toBe(0);
  });

  it('are ignored if they are in another storage', async () => {
    const storageArea = world.storage === sessionStorage ? localStorage : sessionStorage;
    const keys = Object.keys(world.snapshot());
    // Any fresh look at the right storage would now find a change.
    world.storage.clear();
    for (const key of [...keys, null]) {
      dispatchEvent(new StorageEvent('storage', { key, newValue: '[]', storageArea }));
    }
    await Promise.resolve();
    expect(changes).toEqual([]);
  });

  it('are noticed by reads if made directly in this tab, and announced in a microtask', async () => {
    const seen = store.entities();
    world.storage.clear();
    world.storage.setItem('items', JSON.stringify([washer]));
    expect(store.getById(3)).toEqual(washer);
    expect(store.getAll()).toEqual([washer]);
    expect(changes).toEqual([]);
    expect(store.entities()).toBe(seen);
    await Promise.resolve();
    expect(changes).toEqual([
      change({ added: [washer], removed: [bolt, nut], origin: 'external' }),
    ]);
    expect(store.entities()).toEqual([washer]);
  });

  it('are not told to a subscriber that came after they were noticed', async () => {
    world.storage.clear();
    expect(store.getAll()).toEqual([]);
    const late = collect(store.changes$);
    await Promise.resolve();
    expect([changes.length, late.length]).toEqual([1, 0]);
  });

  it('reach entities$ even if a subclass has narrowed changes$', () => {
    const lists = collect(Object.assign(store, { changes$: NEVER }).entities$);
    world.open().remove(1);
    expect(lists).toEqual([[bolt, nut], [nut]]);
  });

  it('are caught up with when the page comes back from the back-forward cache', () => {
    world.storage.clear();
    dispatchEvent(new Event('pageshow'));
    expect(changes).toEqual([change({ removed: [bolt, nut], origin: 'external' })]);
  });

  it('arrive in order for every subscriber when one writes from its callback', () => {
    const sibling = world.open();
    store.changes$.subscribe(({ added }) => added[0]?.id === 3 && store.add({ id: 4 }));
    const later = [collect(store.changes$), collect(sibling.changes$)];
    store.add(washer);
    for (const seen of [changes, ...later]) {
      expect(seen.map(({ added }) => idsOf(added))).toEqual([[3], [4]]);
    }
  });

  it('arrive in order on entities$ when its first callback writes', () => {
    const sizes: number[] = [];
    store.entities$.subscribe(({ length }) => {
      if (length < 4) store.add({ id: length + 1 });
      sizes.push(length);
    });
    expect(sizes).toEqual([2, 3, 4]);
  });
});
