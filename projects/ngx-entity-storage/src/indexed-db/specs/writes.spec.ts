import { computed } from '@angular/core';
import { bolt, change, idsOf, Item, nut, washer } from '../../entities/spec-support/stores';
import { collect } from '../../storage/spec-support/apps';
import { expectRejection, until } from '../../storage/spec-support/waiting';
import { describeDatabases, longItems } from '../spec-support/databases';
import { valuesOf } from '../spec-support/raw-database';

const countUp = ({ count }: Item) => ({ count: (count as number) + 1 });

describeDatabases('An IndexedDB store', (site) => {
  const commits = async () => JSON.parse((await valuesOf(site.raw, 'head'))[0] as string).length;

  it('is empty while it opens, and then tells of what it has found', async () => {
    await (await site.open()).add(bolt);
    const store = site.create({}, site.newTab());
    const [changes, lists] = [collect(store.changes$), collect(store.entities$)];
    const first = computed(() => store.getById(1));
    expect([store.status(), store.getAll(), first()]).toEqual(['opening', [], null]);
    await store.ready();
    expect([store.status(), store.entities(), first()]).toEqual(['ready', [bolt], bolt]);
    expect(changes).toEqual([change({ added: [bolt] })]);
    expect(lists).toEqual([[], [bolt]]);
  });

  it('makes the writes that came while it opened on what it has found', async () => {
    await (await site.open()).addMany([{ id: 1, count: 5 }, nut]);
    const store = site.create({}, site.newTab());
    await Promise.all([store.update(1, countUp), store.remove(2), store.add(washer)]);
    expect(store.getAll()).toEqual([{ id: 1, count: 6 }, washer]);
  });

  it('shows a write only once it is committed', async () => {
    const store = await site.open();
    const written = store.add(bolt);
    expect(store.getAll()).toEqual([]);
    await written;
    expect(store.getAll()).toEqual([bolt]);
  });

  it('commits the writes of one tick together, with an event for each', async () => {
    const store = await site.open();
    const changes = collect(store.changes$);
    const [, , updated] = await Promise.all([
      store.add({ id: 1, count: 0 }),
      store.update(1, countUp),
      store.update(1, countUp),
    ]);
    expect(updated).toEqual({ id: 1, count: 2 });
    expect([changes.length, await commits()]).toEqual([3, 1]);
  });

  it('lets a write that is invalid, or whose function throws, fail alone', async () => {
    const store = await site.open({ schema: (value): value is never => Object(value).name !== '' });
    const error = new Error('Sold out');
    await Promise.all([
      store.add(bolt),
      expectRejection(store.add({ id: 9, name: '' }), 'invalid'),
      expectRejection(
        store.update(1, () => ({ name: '' })),
        'invalid',
      ),
      expectRejection(store.update(1, (async () => ({})) as never), 'invalid', 'asynchronous'),
      expectRejection(store.update(1, (() => undefined) as never), 'invalid', 'object'),
      expectAsync(
        store.update(1, () => {
          throw error;
        }),
      ).toBeRejectedWith(error),
      store.add(nut),
    ]);
    expect(await site.reload()).toEqual([bolt, nut]);
  });

  it('stores what it was given at the time of the call', async () => {
    const store = await site.open();
    const [entity, changes] = [
      { id: 1, old: true },
      { tags: ['a'], old: undefined },
    ];
    const writes = [store.add(entity), store.update(1, changes)];
    entity.id = 2;
    changes.tags.push('b');
    await Promise.all(writes);
    expect(store.getAll()).toEqual([{ id: 1, tags: ['a'] }]);
  });

  it('loses nothing when two tabs count one entity up', async () => {
    const tabs = [await site.open(), await site.open({}, site.newTab())];
    await tabs[0].add({ id: 1, count: 0 });
    await Promise.all(
      tabs.map(async (store) => {
        for (let round = 0; round < 25; round++) await store.update(1, countUp);
      }),
    );
    expect(await site.reload()).toEqual([{ id: 1, count: 50 }]);
  });

  it('has told a sibling by the time a write resolves, and then tells other tabs', async () => {
    const [store, sibling] = [await site.open(), await site.open()];
    const other = await site.open({}, site.newTab());
    const [near, far] = [collect(sibling.changes$), collect(other.changes$)];
    await store.add(bolt);
    expect(near).toEqual([change({ added: [bolt] })]);
    await until(() => far.length);
    expect(far).toEqual([change({ added: [bolt], origin: 'external' })]);
  });

  it('lets a subscriber write', async () => {
    const store = await site.open();
    store.changes$.subscribe(({ added }) => added[0]?.id === 1 && store.add(nut));
    await store.add(bolt);
    await until(() => store.getById(2));
    expect(await site.reload()).toEqual([bolt, nut]);
  });

  it('finishes a write whose application has ended', async () => {
    const tab = site.newTab();
    const written = site.create({}, tab).add(bolt);
    tab.close();
    await written;
    expect(await site.reload()).toEqual([bolt]);
  });

  it('rewrites only the page that a write concerns', async () => {
    const store = await site.open();
    await store.addMany(longItems(60));
    const before = await valuesOf(site.raw, 'page');
    await store.update(30, { text: '' });
    const after = await valuesOf(site.raw, 'page');
    expect(before.length).toBe(5);
    expect(after.filter((text) => !before.includes(text)).length).toBe(1);
  });

  it('keeps the order as entities grow, and keeps each page short', async () => {
    const store = await site.open();
    const ids = Array.from({ length: 300 }, (_, id) => id);
    await store.addMany(ids.map((id) => ({ id })));
    for (const length of [300, 5000]) {
      await Promise.all(ids.map((id) => store.update(id, { text: 'x'.repeat(length) })));
    }
    await store.add({ id: 300 });
    expect(idsOf(await site.reload())).toEqual([...ids, 300]);
    const lengths = (await valuesOf(site.raw, 'page')).map((text) => `${text}`.length);
    expect(Math.max(...lengths)).toBeLessThan(25_000);
  });

  it('leaves nothing of a removed entity in storage', async () => {
    const store = await site.open();
    await store.addMany([bolt, nut]);
    await store.remove(1);
    expect(JSON.stringify(await site.raw.entries())).not.toContain('bolt');
  });
});
