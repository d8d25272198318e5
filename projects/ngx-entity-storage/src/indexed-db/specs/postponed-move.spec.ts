import { TestBed } from '@angular/core/testing';
import { MockStorageController } from 'ngx-entity-storage/testing';
import { bolt, LAYOUTS, nut, openStore, washer } from '../../entities/spec-support/stores';
import { codesOf } from '../../storage/spec-support/apps';
import { useSite } from '../spec-support/databases';
import { valuesOf } from '../spec-support/raw-database';

const MOVE = { moveFromLocalStorage: true };

for (const { name, layout } of LAYOUTS) {
  describe(`A move from the ${name} layout that does not fit`, () => {
    const site = useSite('the mock');

    async function openWhenFull() {
      await (await site.open()).add(washer);
      openStore({ layout }, site.app).addMany([bolt, nut]);
      const makeRoom = TestBed.inject(MockStorageController).fill();
      return { makeRoom, store: await site.open(MOVE) };
    }

    it('is reported, lets the store open, and is made at the next opening', async () => {
      const { store, makeRoom } = await openWhenFull();
      expect([store.status(), store.getAll()]).toEqual(['ready', [washer]]);
      expect(await codesOf(site.app.errors)).toEqual(['quota']);
      makeRoom();
      expect(await site.reload(MOVE)).toEqual([washer, bolt, nut]);
    });

    it('brings back nothing that was removed', async () => {
      const { store, makeRoom } = await openWhenFull();
      await store.removeMany([washer.id, bolt.id]);
      makeRoom();
      expect(await site.reload(MOVE)).toEqual([nut]);
    });

    it('brings back nothing that was cleared, also while opening', async () => {
      const { makeRoom } = await openWhenFull();
      await site.create(MOVE).clear();
      makeRoom();
      expect(await site.reload(MOVE)).toEqual([]);
    });

    it('adds nothing to a list that was set since', async () => {
      const { store, makeRoom } = await openWhenFull();
      makeRoom();
      await store.setAll([{ id: 9 }]);
      expect(await site.reload(MOVE)).toEqual([{ id: 9 }]);
    });

    it('overwrites nothing that was written since', async () => {
      const { store, makeRoom } = await openWhenFull();
      makeRoom();
      await store.add({ id: bolt.id });
      expect(await site.reload(MOVE)).toEqual([washer, { id: bolt.id }, nut]);
      expect(await valuesOf(site.raw, 'corrupt')).toEqual([JSON.stringify([bolt])]);
    });
  });
}
