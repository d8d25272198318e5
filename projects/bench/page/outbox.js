import { HttpResponse, provideHttpClient, withInterceptors } from '@angular/common/http';
import { runInInjectionContext } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import {
  CachedHttpService,
  Connectivity,
  LocalStorageEntityService,
  Outbox,
  provideLocalStorage,
  recordsLayout,
  withOutbox,
} from 'ngx-entity-storage';
import { firstValueFrom, of } from 'rxjs';
import { expectCount, nextTask, Stopwatch } from './timing.js';

/** An interceptor in place of a server, whose latency would hide what the library costs. */
function serverOver(rows, log) {
  return ({ method, url, body }) => {
    const id = method === 'POST' ? rows.size + 1 : Number(url.split('/').pop());
    rows.set(id, { ...(method === 'PATCH' && rows.get(id)), ...body, id });
    log.push(method);
    return of(new HttpResponse({ status: 200, body: rows.get(id) }));
  };
}

/** An application that works offline. `write(count)` queues creates, updates and patches in turn. */
async function openOffline() {
  localStorage.clear();
  const rows = new Map();
  const log = [];
  const http = provideHttpClient(withInterceptors([serverOver(rows, log)]));
  const app = await createApplication({ providers: [http, provideLocalStorage(withOutbox())] });
  const api = runInInjectionContext(app.injector, () => {
    const store = new LocalStorageEntityService({ key: 'widgets', layout: recordsLayout });
    return new CachedHttpService({ url: '/api/widgets', store });
  });
  app.injector.get(Connectivity).workOffline(true);

  // Each update and patch names its entity by a temporary id.
  const steps = [
    (last, stock) => api.add({ name: 'Washer', stock }),
    (last, stock) => api.update({ ...last, stock }),
    (last, stock) => api.patch(last.id, { stock }),
  ];
  let written = 0;
  let last;
  async function write(count, afterEach) {
    for (let call = 0; call < count; call++) {
      last = await firstValueFrom(steps[written % 3](last, written));
      written++;
      afterEach?.(written);
    }
    // What the library puts off until the task ends belongs to the writes' cost.
    await nextTask();
    return count;
  }
  return { app, api, outbox: app.injector.get(Outbox), rows, log, write };
}

/** Microseconds a write: to queue `count` of them, and then for one more, alone and with a read. */
export async function timeQueue(count) {
  const { app, api, outbox, write } = await openOffline();
  const queue = new Stopwatch();
  await queue.time(() => write(count));

  const read = (written) => {
    expectCount('Pending', outbox.pending().length, written);
    expectCount('Shown', api.entities().length, Math.ceil(written / 3));
  };
  const alone = new Stopwatch();
  const withRead = new Stopwatch();
  for (let batch = 0; batch < 3; batch++) {
    await alone.time(() => write(30));
    // This read catches up with the whole batch, so it is not timed.
    await write(1, read);
    await withRead.time(() => write(30, read));
  }
  app.destroy();
  return { queue: queue.microseconds, alone: alone.microseconds, withRead: withRead.microseconds };
}

/** Microseconds a write to deliver `count` that were queued offline. */
export async function timeReplay(count) {
  const { app, api, outbox, rows, log, write } = await openOffline();
  await write(count);
  expectCount('Queued', outbox.pending().length, count);

  const replay = new Stopwatch();
  await replay.time(async () => {
    app.injector.get(Connectivity).workOffline(false);
    await outbox.flush();
    return count;
  });
  expectCount('Delivered', log.length, count);
  expectCount('Pending', outbox.pending().length, 0);
  expectCount('On the server', rows.size, Math.ceil(count / 3));
  expectCount('In the store', api.entities().length, rows.size);
  app.destroy();
  return replay.microseconds;
}
