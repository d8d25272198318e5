import { HttpTestingController, TestRequest } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import {
  CachedHttpService,
  entityResource,
  IndexedDbEntityService,
  listResource,
  Outbox,
  withIndexedDb,
  withNamespace,
  withOutbox,
} from 'ngx-entity-storage';
import { firstValueFrom } from 'rxjs';
import { answer, API, bolt, nut, startBare, Widget } from '../../http/spec-support/widget-app';
import { until } from '../../storage/spec-support/waiting';

const washer: Widget = { id: 3, name: 'washer' };

/** A service whose store is still opening. */
function createService() {
  return TestBed.runInInjectionContext(() => {
    const store = new IndexedDbEntityService<Widget>({ key: 'widgets' });
    return { store, api: new CachedHttpService<Widget>({ url: API, store }) };
  });
}

async function start(features: unknown[] = [], cached: Widget[] = []) {
  const app = startBare({ features: [withIndexedDb(), ...features] });
  const seeder = TestBed.runInInjectionContext(
    () => new IndexedDbEntityService({ key: 'widgets' }),
  );
  await seeder.addMany(cached);
  return { ...app, ...createService() };
}

async function nextRequest() {
  let requests: TestRequest[] = [];
  await until(() => (requests = TestBed.inject(HttpTestingController).match(() => true)).length);
  expect(requests.length).toBe(1);
  return requests[0];
}

async function onDisk() {
  const { store } = createService();
  await store.ready();
  return store.getAll();
}

describe('An IndexedDB store as the cache of an API', () => {
  it('holds a list by the time that is emitted, and gives it in an outage', async () => {
    const { api, store } = await start();
    const list = firstValueFrom(api.getAll());
    answer(await nextRequest(), 200, [bolt, nut]);
    expect([await list, store.getAll(), api.entities()]).toEqual(Array(3).fill([bolt, nut]));

    const reloaded = createService().api;
    const cached = firstValueFrom(reloaded.getAll());
    answer(await nextRequest(), 0);
    expect([await cached, reloaded.status().source]).toEqual([[bolt, nut], 'cache']);
  });

  it('is not taken for empty by a read that comes while it opens', async () => {
    const { api, store, connectivity } = await start([], [bolt]);
    connectivity.workOffline(true);
    expect(store.status()).toBe('opening');
    const reads = [firstValueFrom(api.getAll()), firstValueFrom(api.getById(1))];
    expect(await Promise.all(reads)).toEqual([[bolt], bolt]);
  });

  it('takes the answer to a read that left while the last one was being stored', async () => {
    const { api } = await start();
    for (let ticks = 0; ticks < 30; ticks++) {
      const [older, newer] = [
        [{ ...bolt, stock: ticks }, nut],
        [{ ...bolt, stock: -1 }, washer],
      ];
      const first = firstValueFrom(api.getAll({ params: { page: 1 } }));
      answer(await nextRequest(), 200, older);
      // The clock moves on, as it does while a disk is written.
      for (const start = Date.now(); Date.now() === start;);
      for (let tick = 0; tick < ticks; tick++) await Promise.resolve();
      const second = firstValueFrom(api.getAll());
      await first;
      answer(await nextRequest(), 200, newer);
      expect(await second)
        .withContext(`after ${ticks} ticks`)
        .toEqual(newer);
    }
  });

  it('keeps what the server has accepted, without the outbox', async () => {
    const { api } = await start([], [bolt, nut]);
    const patched = firstValueFrom(api.patch(1, { stock: 4 }));
    answer(await nextRequest(), 204);
    expect(await patched).toEqual({ ...bolt, stock: 4 });
    const removed = firstValueFrom(api.remove(2));
    answer(await nextRequest(), 204);
    await removed;
    expect(await onDisk()).toEqual([{ ...bolt, stock: 4 }]);
  });

  it('shows an answer from memory when it is full, and says so', async () => {
    const { api, mock, faults } = await start([], [bolt]);
    mock.fill();
    const list = firstValueFrom(api.getAll());
    answer(await nextRequest(), 200, [bolt, nut, washer]);
    expect([await list, api.entities()]).toEqual(Array(2).fill([bolt, nut, washer]));
    expect([await onDisk(), faults.map(({ code }) => code)]).toEqual([[bolt], ['quota']]);
  });

  it('lets an old page give way to a new one when it is full', async () => {
    const { api, mock, faults } = await start();
    mock.setQuota(5000);
    for (const id of [1, 2, 3]) {
      const page = firstValueFrom(api.getAll({ params: { page: id } }));
      answer(await nextRequest(), 200, [{ id, name: 'x'.repeat(1000) }]);
      await page;
    }
    expect([(await onDisk()).map(({ id }) => id), faults]).toEqual([[2, 3], []]);
  });

  it('stores nothing of an answer that clearNamespace has overtaken', async () => {
    const { api, monitor } = await start([withNamespace('ann')]);
    for (let ticks = 0; ticks < 30; ticks++) {
      const list = firstValueFrom(api.getAll());
      answer(await nextRequest(), 200, [bolt]);
      for (let tick = 0; tick < ticks; tick++) await Promise.resolve();
      monitor.clearNamespace('ann');
      await list;
      expect([api.entities(), await onDisk()]).toEqual([[], []]);
    }
  });

  it('shows queued writes without a gap until the server has them', async () => {
    const { api, connectivity } = await start([withOutbox()], [bolt]);
    connectivity.workOffline(true);
    const { id } = await firstValueFrom(api.add({ name: 'nut' }));
    await firstValueFrom(api.patch(id, { stock: 4 }));
    await firstValueFrom(api.remove(1));
    const shown = () =>
      api
        .entities()
        .map(({ name, stock }) => `${name} ${stock}`)
        .join();
    const seen = new Set([shown()]);

    connectivity.workOffline(false);
    const outbox = TestBed.inject(Outbox);
    for (const body of [nut, null, null]) {
      answer(await nextRequest(), body ? 201 : 204, body);
      for (let tick = 0; tick < 100; tick++) seen.add(await Promise.resolve(shown()));
    }
    await until(() => outbox.pending().length === 0);
    expect([seen, await onDisk()]).toEqual([new Set(['nut 4']), [{ ...nut, stock: 4 }]]);
  });

  it('gives resources the cache once it is open, and then the answer', async () => {
    const { api } = await start([], [bolt]);
    const list = TestBed.runInInjectionContext(() => listResource(api));
    TestBed.tick();
    expect([list.status(), list.value()]).toEqual(['loading', undefined]);
    const request = await nextRequest();
    expect([list.status(), list.source(), list.value()]).toEqual(['reloading', 'cache', [bolt]]);
    answer(request, 200, [bolt, nut]);
    await until(() => list.status() === 'resolved');
    expect([list.source(), list.value()]).toEqual(['network', [bolt, nut]]);
  });

  it('gives a resource its entity offline, with no error while it opens', async () => {
    const { api, connectivity } = await start([], [bolt]);
    connectivity.workOffline(true);
    const entity = TestBed.runInInjectionContext(() => entityResource(api, () => 1));
    TestBed.tick();
    expect(entity.status()).toBe('loading');
    await until(() => entity.status() === 'resolved');
    expect([entity.source(), entity.value()]).toEqual(['cache', bolt]);
  });
});
