import { PLATFORM_ID } from '@angular/core';
import { LOCAL_STORAGE, provideLocalStorage, withIndexedDb } from 'ngx-entity-storage';
import { createFakeStorage } from 'ngx-entity-storage/fake';
import { bolt, change, nut } from '../../entities/spec-support/stores';
import { codesOf, collect, startApp, useClock } from '../../storage/spec-support/apps';
import { expectRejection, until } from '../../storage/spec-support/waiting';
import { useSite } from '../spec-support/databases';
import { answerOf, connect, DATABASE_NAME } from '../spec-support/raw-database';

describe('An IndexedDB store in a browser', () => {
  const site = useSite('IndexedDB');
  const spyOnTransactions = () => spyOn(IDBDatabase.prototype, 'transaction').and.callThrough();

  it('writes with strict durability', async () => {
    const store = await site.open();
    await store.add(nut);
    const transaction = spyOnTransactions();
    await store.add(bolt);
    expect(transaction.calls.all().map((call) => call.returnValue.durability)).toEqual(['strict']);
  });

  it('opens again if its connection is lost without a word', async () => {
    const transaction = spyOnTransactions();
    const store = await site.open();
    (transaction.calls.mostRecent().object as IDBDatabase).close();
    await store.add(bolt);
    expect(await site.reload()).toEqual([bolt]);
  });

  it('rejects a write that the browser aborts, and changes nothing', async () => {
    const store = await site.open();
    await store.add(nut);
    const commit = spyOn(IDBTransaction.prototype, 'commit');
    commit.and.callFake(IDBTransaction.prototype.abort);
    await expectRejection(store.add(bolt), 'unavailable', 'aborted');
    commit.and.callThrough();
    await store.update(2, {});
    expect([store.getAll(), await site.reload()]).toEqual([[nut], [nut]]);
  });

  it('lets the database be deleted, follows that, and goes on', async () => {
    const store = await site.open();
    await store.add(bolt);
    const changes = collect(store.changes$);
    await answerOf(indexedDB.deleteDatabase(DATABASE_NAME));
    await until(() => changes.length);
    expect(changes).toEqual([change({ removed: [bolt], origin: 'external' })]);
    await store.add(nut);
    expect(await site.reload()).toEqual([nut]);
  });

  for (const type of ['pageshow', 'visibilitychange']) {
    it(`catches up with messages that it has missed at ${type}`, async () => {
      const store = await site.open();
      spyOn(BroadcastChannel.prototype, 'postMessage');
      await site.create({}, site.newTab()).add(bolt);
      dispatchEvent(new Event(type));
      await until(() => store.entities().length);
      expect(store.entities()).toEqual([bolt]);
    });
  }

  describe('that does not answer', () => {
    useClock();

    it('fails after ten seconds, with the writes that wait, and is tried again', async () => {
      await site.raw.put(['', 'items', 'page', 0], JSON.stringify([bolt]));
      const open = spyOn(IDBFactory.prototype, 'open').and.returnValue({} as IDBOpenDBRequest);
      const store = site.create();
      const calls = [store.ready(), store.add(nut)];
      await until(() => open.calls.any());
      jasmine.clock().tick(10_000);
      await Promise.all(
        calls.map((call) => expectRejection(call, 'unavailable', 'did not answer')),
      );
      expect([store.status(), await codesOf(site.app.errors)]).toEqual(['failed', ['unavailable']]);

      open.and.callThrough();
      jasmine.clock().tick(1000);
      await until(() => store.status() === 'ready');
      expect(store.getAll()).toEqual([bolt]);
    });

    it('rejects a write that waits behind a transaction without end', async () => {
      const store = await site.open();
      const connection = await connect();
      const endless = connection.transaction('values', 'readwrite').objectStore('values');
      let isHeld = true;
      const hold = () => isHeld && (endless.count().onsuccess = hold);
      hold();
      const get = spyOn(IDBObjectStore.prototype, 'get').and.callThrough();
      const written = store.add(bolt);
      await until(() => get.calls.any());
      jasmine.clock().tick(10_000);
      await expectRejection(written, 'unavailable', 'did not answer');
      isHeld = false;
      connection.close();
      expect(await site.reload()).toEqual([]);
    });
  });

  const refuse = () => {
    throw new DOMException('Denied', 'SecurityError');
  };
  const places = {
    'has no IndexedDB': { window: new EventTarget(), platform: 'browser' },
    'blocks it': {
      window: Object.assign(new EventTarget(), { indexedDB: { open: refuse } }),
      platform: 'browser',
    },
    'is the server': { window, platform: 'server' },
  };
  for (const [place, { window, platform }] of Object.entries(places)) {
    it(`works in memory, and takes nothing from local storage, where the page ${place}`, async () => {
      const storage = createFakeStorage({ seed: { items: [bolt] } });
      const start = () =>
        startApp(window, [
          { provide: PLATFORM_ID, useValue: platform },
          { provide: LOCAL_STORAGE, useValue: storage },
          provideLocalStorage(withIndexedDb()),
        ]);
      const store = site.create({ moveFromLocalStorage: true }, start());
      await store.add(nut);
      expect([store.status(), store.getAll()]).toEqual(['memory', [bolt, nut]]);
      const next = await site.open({ moveFromLocalStorage: true }, start());
      expect([next.getAll(), await site.raw.entries()]).toEqual([[bolt], []]);
    });
  }
});
