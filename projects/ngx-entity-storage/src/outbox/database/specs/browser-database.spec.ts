import { TestBed } from '@angular/core/testing';
import { Connectivity } from 'ngx-entity-storage';
import { answer, watch, widgetService } from '../../../http/spec-support/widget-app';
import { useClock } from '../../../storage/spec-support/apps';
import { until } from '../../../storage/spec-support/waiting';
import { CRASH_LOG_1, FILES_1, LEDGER_1, LOCAL_1, STORED_AT } from '../../spec-support/databases-1';
import {
  onTable,
  recordsOf,
  startRealOutbox,
  useRealStorage,
} from '../../spec-support/real-outbox';

type App = ReturnType<typeof startRealOutbox>;

describe("The outbox's databases", () => {
  useRealStorage();
  useClock(STORED_AT);

  const workOffline = (isOffline: boolean) => TestBed.inject(Connectivity).workOffline(isOffline);

  async function queuePhoto({ outbox }: App, text: string) {
    const body = new File([text], `${text}.png`, { type: 'image/png', lastModified: 5 });
    const count = outbox.pending().length;
    const seen = watch(outbox.send({ method: 'PUT', url: `/api/photos/${text}`, body }));
    await until(() => seen.error || outbox.pending().length > count);
    expect(seen.error).toBeUndefined();
  }

  async function receiveFile(app: App) {
    const write = await app.nextWrite();
    const file: File = write.request.body;
    answer(write, 204);
    return [await file.text(), file.name, file.type];
  }

  it('open whole as release 0.2.0 left them in a crash', async () => {
    Object.assign(localStorage, LOCAL_1);
    await onTable('ledger', (table) => LEDGER_1.forEach((record) => table.put(record)));
    await onTable('writes', (table) => CRASH_LOG_1.forEach((record) => table.put(record)));
    await onTable('files', (table) => FILES_1.forEach((record) => table.put(record))).catch(() =>
      pending('This browser refuses a Blob, so that release has stored none in it.'),
    );

    const app = startRealOutbox();
    expect(await receiveFile(app)).toEqual(['A drawing', 'bolt.svg', 'image/svg+xml']);
    watch(widgetService().api.remove(LEDGER_1[1].entry!.entityId));
    expect((await app.nextWrite()).request.url).toBe('/api/widgets/7');
    expect(app.faults).toEqual([]);
  });

  it('are opened again if their connections die without a word', async () => {
    const transaction = spyOn(IDBDatabase.prototype, 'transaction').and.callThrough();
    const app = startRealOutbox();
    workOffline(true);
    await queuePhoto(app, 'first');
    for (const { object } of transaction.calls.all()) (object as IDBDatabase).close();
    await queuePhoto(app, 'second');
    for (const { object } of transaction.calls.all()) (object as IDBDatabase).close();

    workOffline(false);
    expect((await receiveFile(app))[0]).toBe('first');
    expect((await receiveFile(app))[0]).toBe('second');
    expect([app.outbox.failed(), app.faults]).toEqual([[], []]);
  });

  it('give up a connection on which no commit ends, and go on with a new one', async () => {
    const original = IDBDatabase.prototype.transaction;
    const transaction = spyOn(IDBDatabase.prototype, 'transaction').and.callThrough();
    const app = startRealOutbox();
    workOffline(true);
    await queuePhoto(app, 'first');
    const dead = new Set(transaction.calls.all().map(({ object }) => object));
    const silent = {
      objectStore: () => ({ get: () => ({}), getAll: () => ({}), put: () => ({}) }),
    };
    transaction.and.callFake(function (this: IDBDatabase, name, mode) {
      return dead.has(this)
        ? (silent as unknown as IDBTransaction)
        : original.call(this, name, mode);
    });

    workOffline(false);
    const received = receiveFile(app);
    let hasArrived = false;
    void received.then(() => (hasArrived = true));
    // Time passes only while IndexedDB is idle, so that no live call misses its deadline.
    await until(async () => {
      await Promise.all([recordsOf('ledger'), recordsOf('files')]);
      jasmine.clock().tick(500);
      return hasArrived;
    });
    expect((await received)[0]).toBe('first');
    expect(app.faults[0].message).toContain('IndexedDB does not answer');
  });

  for (const manner of ['at once', 'at the commit, with no error']) {
    it(`keep the bytes of a Blob that is refused ${manner}`, async () => {
      const put = IDBObjectStore.prototype.put;
      spyOn(IDBObjectStore.prototype, 'put').and.callFake(function (this: IDBObjectStore, record) {
        if (record.blobs && manner === 'at once') throw new DOMException('No', 'DataCloneError');
        const request = put.call(this, record);
        if (record.blobs) this.transaction.abort();
        return request;
      });
      const first = startRealOutbox();
      workOffline(true);
      await queuePhoto(first, 'cog');

      const reloaded = startRealOutbox();
      expect(await receiveFile(reloaded)).toEqual(['cog', 'cog.png', 'image/png']);
      await until(async () => (await recordsOf('files')).length === 0);
    });
  }
});
