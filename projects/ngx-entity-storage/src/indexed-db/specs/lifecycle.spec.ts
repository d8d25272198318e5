import { inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  LOCAL_STORAGE,
  provideLocalStorage,
  StorageMonitor,
  withNamespace,
} from 'ngx-entity-storage';
import { bolt, nut } from '../../entities/spec-support/stores';
import { startApp, useClock } from '../../storage/spec-support/apps';
import { expectRejection, until } from '../../storage/spec-support/waiting';
import { describeDatabases, useSite } from '../spec-support/databases';
import { answerOf, DATABASE_NAME } from '../spec-support/raw-database';

const as = (name: string) => [provideLocalStorage(withNamespace(name))];

function clearFromPlainTab(name: string) {
  const tab = startApp(window, [{ provide: LOCAL_STORAGE, useValue: localStorage }]);
  tab.run(() => inject(StorageMonitor)).clearNamespace(name);
  tab.close();
}

describeDatabases('clearNamespace from a tab without withIndexedDb()', (site) => {
  it('wipes that namespace in the database, and in open stores', async () => {
    const store = await site.open({}, site.newTab(as('ann')));
    await store.add(bolt);
    await site.create({}, site.newTab(as('bob'))).add(nut);

    if (site.kind === 'IndexedDB') clearFromPlainTab('ann');
    else TestBed.inject(StorageMonitor).clearNamespace('ann');

    await until(async () => !JSON.stringify(await site.raw.entries()).includes('bolt'));
    await until(() => store.status() === 'ready' && store.entities().length === 0);
    expect(await site.reload({}, as('bob'))).toEqual([nut]);
  });
});

describe('The IndexedDB store', () => {
  const site = useSite('IndexedDB');

  it('is wiped at the next start, if a tab without it signs out and leaves at once', async () => {
    await site.create({}, site.newTab(as('ann'))).add(bolt);
    site.close();
    const request = {} as IDBOpenDBRequest;
    const open = spyOn(IDBFactory.prototype, 'open').and.returnValue(request);
    clearFromPlainTab('ann');
    dispatchEvent(new Event('pagehide'));
    dispatchEvent(new Event('pageshow'));

    open.and.callThrough();
    expect(await site.reload({}, as('ann'))).toEqual([]);
    // So that the first tab stops listening.
    request.onerror!(new Event('error'));
    await until(() => localStorage.length);
  });

  it('is not created by clearNamespace, on a site that has never used it', async () => {
    await answerOf(indexedDB.deleteDatabase(DATABASE_NAME));
    clearFromPlainTab('ann');
    // A deletion waits for the opening before it, and tells which version it has found.
    const deletion = indexedDB.deleteDatabase(DATABASE_NAME);
    const { oldVersion } = await new Promise<IDBVersionChangeEvent>((resolve) => {
      deletion.onsuccess = (event) => resolve(event as IDBVersionChangeEvent);
    });
    expect([oldVersion, localStorage.length]).toEqual([0, 0]);
  });

  it('opens with the reserve of release 0.2.0, and removes the probe that it has left', async () => {
    await site.raw.put(['@nes/reserve'], new Uint8Array(524_288));
    await site.raw.put(['@nes/probe'], new Uint8Array(65_536));
    await site.create().add(bolt);
    const names = (await site.raw.entries()).map(([key]) => key[0]);
    expect([names, site.app.errors]).toEqual([['', ''], []]);
  });

  describe('whose commit does not end', () => {
    useClock();

    it('rejects the write after ten seconds, and takes the next', async () => {
      const store = await site.open();
      await store.add(nut);
      let isHeld = true;
      const commit = spyOn(IDBTransaction.prototype, 'commit');
      commit.and.callFake(function (this: IDBTransaction) {
        const values = this.objectStore('values');
        const hold = () => isHeld && (values.count().onsuccess = hold);
        hold();
      });
      const written = store.add(bolt);
      await until(() => commit.calls.any());
      jasmine.clock().tick(10_000);
      await expectRejection(written, 'unavailable', 'did not answer');
      isHeld = false;

      commit.and.callThrough();
      await store.update(nut.id, { name: 'cog' });
      expect(await site.reload()).toEqual([{ ...nut, name: 'cog' }]);
    });

    it('shows the write if the browser makes it after all', async () => {
      const store = await site.open();
      await store.add(nut);
      const original = IDBTransaction.prototype.commit;
      spyOn(IDBTransaction.prototype, 'commit').and.callFake(function (this: IDBTransaction) {
        original.call(this);
        queueMicrotask(() => jasmine.clock().tick(10_000));
      });
      // Chromium says that it cannot abort any more, by throwing.
      spyOn(IDBTransaction.prototype, 'abort').and.throwError('InvalidStateError');
      await expectRejection(store.add(bolt), 'unavailable', 'did not answer');
      await until(() => store.entities().length === 2);
      expect(store.entities()).toEqual([nut, bolt]);
    });
  });
});
