import superjson from 'superjson';
import { z } from 'zod';
import { bolt, change, idsOf, nut, washer } from '../../entities/spec-support/stores';
import { codesOf, collect } from '../../storage/spec-support/apps';
import { expectRejection, until } from '../../storage/spec-support/waiting';
import { describeDatabases } from '../spec-support/databases';
import { pageKey, valuesOf } from '../spec-support/raw-database';

describeDatabases('The decoding of an IndexedDB store', (site) => {
  const pages = () => valuesOf(site.raw, 'page');
  const v2 = { version: 2, migrations: { 2: (row) => ({ ...row, stock: 0 }) } };

  it("gives the schema's output, and keeps the fields that it strips", async () => {
    const store = await site.open({ schema: z.object({ id: z.number(), due: z.coerce.date() }) });
    await store.add({ id: 1, due: new Date(5), note: 'kept' });
    await store.update(1, ({ due }) => ({ due: new Date((due as Date).getTime() + 1) }));
    expect(store.getAll()).toEqual([{ id: 1, due: new Date(6) }]);
    expect(await site.reload()).toEqual([{ id: 1, due: new Date(6).toJSON(), note: 'kept' }]);
  });

  it('uses the codec, and refuses what that would lose', async () => {
    const store = await site.open({ codec: superjson });
    await store.addMany([{ id: 1 }, nut]);
    await store.update(1, { tags: new Set(['a']) });
    expect(await site.reload({ codec: superjson })).toEqual([{ id: 1, tags: new Set(['a']) }, nut]);
    const plain = await site.open({ key: 'plain' });
    await expectRejection(plain.add({ id: 1, tags: new Set() }), 'invalid', 'tags');
  });

  it('stores its migrations on opening, which locks an old tab out without blocking', async () => {
    const old = await site.open();
    await old.add(bolt);
    expect(await site.reload(v2)).toEqual([{ ...bolt, stock: 0 }]);
    const before = await site.raw.entries();
    for (const call of [
      old.add(nut),
      old.update(1, {}),
      old.remove(1),
      old.setAll([]),
      old.clear(),
    ]) {
      await expectRejection(call, 'version');
    }
    expect([old.getAll(), await codesOf(site.app.errors)]).toEqual([[], ['version']]);
    expect(await site.raw.entries()).toEqual(before);
  });

  it('leaves the data as it was while a migration fails for a row', async () => {
    await (await site.open()).addMany([bolt, nut]);
    const before = await pages();
    const tab = site.newTab();
    const step = (row) => ({ ...row, size: (row.id === 1 ? row.missing : row.name).length });
    const store = await site.open({ version: 2, migrations: { 2: step } }, tab);
    expect([idsOf(store.getAll()), await codesOf(tab.errors)]).toEqual([[2], ['version']]);
    expect(await pages()).toEqual(before);
    expect(idsOf(await site.reload(v2))).toEqual([1, 2]);
  });

  it('hides a bad row, keeps it through other writes, and sets it aside for its id', async () => {
    await site.raw.put(pageKey(0), '[{"id":1,"name":5},null,{"id":2,"name":"nut"}]');
    const store = await site.open({ schema: z.looseObject({ id: z.number(), name: z.string() }) });
    expect(store.getAll()).toEqual([nut]);
    expect(await codesOf(site.app.errors)).toEqual(['corrupt', 'corrupt']);
    await store.setAll([washer]);
    expect(idsOf(await site.reload())).toEqual([1, 3]);
    await store.add(bolt);
    expect(await site.reload()).toEqual([washer, bolt]);
    expect(await valuesOf(site.raw, 'corrupt')).toEqual(['[{"id":1,"name":5}]']);
    await store.clear();
    expect(await valuesOf(site.raw, 'corrupt')).toContain('[null]');
    expect(await pages()).toEqual([]);
  });

  for (const call of ['remove', 'setAll'] as const) {
    it(`gives the later of one id in two pages, and neither after ${call}`, async () => {
      await site.raw.put(pageKey(0), '[{"id":1,"v":"a"},{"id":2}]');
      await site.raw.put(pageKey(128), '[{"id":1,"v":"b"}]');
      const store = await site.open();
      expect(store.getAll()).toEqual([{ id: 2 }, { id: 1, v: 'b' }]);
      expect(site.app.errors.join()).toContain('twice');
      await (call === 'remove' ? store.remove(1) : store.setAll([{ id: 2 }]));
      expect(await site.reload()).toEqual([{ id: 2 }]);
      expect(await valuesOf(site.raw, 'corrupt')).toEqual(['[{"id":1,"v":"a"}]']);
    });
  }

  describe('with a ttl', () => {
    const HOUR = 3_600_000;
    let now: number;
    beforeEach(() => {
      now = 1_800_000_000_000;
      spyOn(Date, 'now').and.callFake(() => now);
    });

    it('hides each entity at its own time, and frees its room', async () => {
      const store = await site.open({ ttl: HOUR });
      await store.addMany([bolt, nut]);
      now += HOUR / 2;
      await store.add(nut);
      const changes = collect(store.changes$);
      now += HOUR / 2;
      expect(store.getAll()).toEqual([nut]);
      await until(async () => !(await pages()).join().includes('bolt'));
      expect(changes).toEqual([change({ removed: [bolt] })]);
    });

    it('frees the room of what has expired when it opens', async () => {
      await (await site.open({ ttl: HOUR })).add(bolt);
      site.app.close();
      now += HOUR;
      expect(await site.reload({ ttl: HOUR })).toEqual([]);
      expect(await site.raw.entries()).toEqual([]);
    });

    it('shows the order of a reload when an entity expires while it is written', async () => {
      const store = await site.open({ ttl: HOUR });
      await store.add(bolt);
      now += HOUR - 1;
      await store.add(nut);
      const written = store.add({ id: 1 });
      now += 1;
      await written;
      expect(store.getAll()).toEqual([nut, { id: 1 }]);
      expect(await site.reload({ ttl: HOUR })).toEqual(store.getAll());
    });
  });
});
