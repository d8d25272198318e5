import { HttpClient, provideHttpClient } from '@angular/common/http';
import { effect, runInInjectionContext } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import {
  CachedHttpService,
  Connectivity,
  IndexedDbEntityService,
  listResource,
  Outbox,
  provideLocalStorage,
  withIndexedDb,
  withOutbox,
} from 'ngx-entity-storage';
import { firstValueFrom } from 'rxjs';
import { expectCount, localStorageBytes, time } from './timing.js';
import { widget } from './widget.js';

const WRITES = 50;
const ROUNDS = 5;

async function openApp(size, options) {
  const app = await createApplication({
    providers: [provideHttpClient(), provideLocalStorage(withIndexedDb(), withOutbox())],
  });
  const inApp = (action) => runInInjectionContext(app.injector, action);
  const url = `/api/${size}/widgets`;
  const store = inApp(() => new IndexedDbEntityService({ key: `widgets-${size}` }));
  const api = inApp(() => new CachedHttpService({ url, store, ...options }));
  const list = inApp(() => listResource(api));
  inApp(() => effect(() => void list.value()));
  app.tick();
  await app.whenStable();
  const [outbox, connectivity] = [Outbox, Connectivity].map((token) => app.injector.get(token));
  return { app, url, store, api, list, outbox, connectivity };
}

/** For each round, the milliseconds to deliver a queued create, and to send it by `HttpClient`. */
export async function timeDelivery(size) {
  const { app, url, store, api, list, outbox, connectivity } = await openApp(size);
  const http = app.injector.get(HttpClient);
  const draft = { ...widget(0), id: undefined };
  const sendEach = async (send) => {
    for (let write = 0; write < WRITES; write++) await firstValueFrom(send());
  };

  const rounds = [];
  // Round 0 only warms the code up.
  for (let round = 0; round <= ROUNDS; round++) {
    const bare = await time(() => sendEach(() => http.post(url, draft)));
    connectivity.workOffline(true);
    await sendEach(() => api.add(draft));
    // The queue's copies are still being stored.
    await new Promise((resolve) => setTimeout(resolve, 200));
    const queued = await time(() => {
      connectivity.workOffline(false);
      return outbox.flush();
    });
    const expected = size + (round + 1) * WRITES;
    expectCount('Pending', outbox.pending().length, 0);
    expectCount('Stored', store.entities().length, expected);
    expectCount('Shown', list.value().length, expected);
    if (round) rounds.push({ bare: bare / WRITES, queued: queued / WRITES });
  }
  app.destroy();
  return rounds;
}

/** The milliseconds of each offline save of a 50 kB form, and the most that localStorage held. */
export async function timeAutosaves(count) {
  const { app, api, list, outbox, connectivity } = await openApp(10, { coalesce: true });
  connectivity.workOffline(true);
  const [entity] = list.value();
  const times = [];
  let mostBytes = 0;
  for (let save = 0; save < count; save++) {
    const description = `${save}`.padEnd(50_000, 'x');
    const saveOnce = async () => {
      await firstValueFrom(api.update({ ...entity, description }));
      mostBytes = Math.max(mostBytes, localStorageBytes());
      // The sender folds the save into the one before, which belongs to its cost.
      await outbox.flush();
    };
    times.push(await time(saveOnce));
  }
  expectCount('Last save shown', parseInt(list.value()[0].description), count - 1);
  expectCount('Failed', outbox.failed().length, 0);
  app.destroy();
  return { times, mostBytes };
}
