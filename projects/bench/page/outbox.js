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
import { expectCount, Stopwatch } from './timing.js';

/** An interceptor in place of a server, whose latency would hide what the library costs. */
function serverOver(rows, log) {
  return ({ method, url, body }) => {
    const id = method === 'POST' ? rows.size + 1 : Number(url.split('/').pop());
    rows.set(id, { ...(method === 'PATCH' && rows.get(id)), ...body, id });
    log.push(method);
    return of(new HttpResponse({ status: 200, body: rows.get(id) }));
  };
}

/** Microseconds a write to queue `count` of them offline, and then to deliver them. */
export async function timeOutbox(count) {
  localStorage.clear();
  const [rows, log] = [new Map(), []];
  const http = provideHttpClient(withInterceptors([serverOver(rows, log)]));
  const app = await createApplication({ providers: [http, provideLocalStorage(withOutbox())] });
  const api = runInInjectionContext(app.injector, () => {
    const store = new LocalStorageEntityService({ key: 'widgets', layout: recordsLayout });
    return new CachedHttpService({ url: '/api/widgets', store });
  });
  const [outbox, connectivity] = [app.injector.get(Outbox), app.injector.get(Connectivity)];
  const [queue, replay] = [new Stopwatch(), new Stopwatch()];

  // Each update and patch names its entity by a temporary id.
  const steps = [
    (last, stock) => api.add({ name: 'Washer', stock }),
    (last, stock) => api.update({ ...last, stock }),
    (last, stock) => api.patch(last.id, { stock }),
  ];
  connectivity.workOffline(true);
  await queue.time(async () => {
    let last;
    for (let at = 0; at < count; at++) last = await firstValueFrom(steps[at % 3](last, at));
    return count;
  });
  expectCount('Queued', outbox.pending().length, count);

  await replay.time(async () => {
    connectivity.workOffline(false);
    await outbox.flush();
    return count;
  });
  expectCount('Delivered', log.length, count);
  expectCount('Pending', outbox.pending().length, 0);
  expectCount('On the server', rows.size, Math.ceil(count / 3));
  expectCount('In the store', api.entities().length, rows.size);
  app.destroy();
  return { queue: queue.microseconds, replay: replay.microseconds };
}
