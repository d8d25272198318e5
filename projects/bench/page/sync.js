import { provideHttpClient } from '@angular/common/http';
import { effect, runInInjectionContext } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import Dexie from 'dexie';
import {
  CachedHttpService,
  IndexedDbEntityService,
  provideLocalStorage,
  syncedResource,
  withIndexedDb,
} from 'ngx-entity-storage';
import { expectCount, localStorageBytes, nextTask, time } from './timing.js';

const PAGE_SIZE = 500;

/** Keeps the application alive, for the driver to measure the heap. */
const held = {};

/** Milliseconds from opening a resource until an effect has read all rows. */
async function syncFirst(size) {
  const app = await createApplication({
    providers: [provideHttpClient(), provideLocalStorage(withIndexedDb())],
  });
  const inApp = (action) => runInInjectionContext(app.injector, action);
  const store = inApp(() => new IndexedDbEntityService({ key: `widgets-${size}` }));
  const api = inApp(() => new CachedHttpService({ url: `/api/${size}/widgets`, store }));
  await store.ready();

  const ended = () => new Promise((resolve) => (held.onEnd = resolve));
  const elapsed = await time(() => {
    const resource = inApp(() =>
      syncedResource(api, {
        params: { limit: PAGE_SIZE },
        next: ({ rows, rowCount }) =>
          rows.length === PAGE_SIZE && rowCount < size ? { offset: rowCount } : null,
        changesQuery: () => ({ changed: true }),
      }),
    );
    inApp(() => effect(() => void (resource.isLoading() || held.onEnd(resource.hasValue()))));
    Object.assign(held, { resource, ended });
    return ended();
  });
  expectCount('Synced', held.resource.value().length, size);
  return elapsed;
}

/** The same rows by `fetch` and Dexie's `bulkPut`, a page at a time. */
async function fetchIntoDexie(size) {
  const database = new Dexie(`widgets-${size}`);
  database.version(1).stores({ widgets: 'id' });
  const table = (await database.open()).table('widgets');
  const elapsed = await time(async () => {
    for (let offset = 0; offset < size; offset += PAGE_SIZE) {
      const response = await fetch(`/api/${size}/widgets?limit=${PAGE_SIZE}&offset=${offset}`);
      await table.bulkPut(await response.json());
    }
  });
  expectCount('Put', await table.count(), size);
  return elapsed;
}

/** The milliseconds of the longest task in a pass that brings changes to what `syncFirst` got. */
async function syncChanges() {
  const { resource, ended } = held;
  const before = resource.value();
  let isRunning = true;
  // The page is free between two of these tasks, unless another task runs. That is the gap.
  const longestGap = (async () => {
    let longest = 0;
    while (isRunning) longest = Math.max(longest, await time(nextTask));
    return longest;
  })();
  resource.reload();
  await ended();
  isRunning = false;
  const longest = await longestGap;
  expectCount('Changed', resource.value().filter((row, at) => row !== before[at]).length, 10);
  return longest;
}

export const syncTasks = { syncFirst, fetchIntoDexie, syncChanges, localStorageBytes };
