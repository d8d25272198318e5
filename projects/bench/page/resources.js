import { HttpResponse, provideHttpClient, withInterceptors } from '@angular/common/http';
import { effect, runInInjectionContext } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import {
  CachedHttpService,
  Connectivity,
  listResource,
  LocalStorageEntityService,
  provideLocalStorage,
  recordsLayout,
  withOutbox,
} from 'ngx-entity-storage';
import { firstValueFrom, of } from 'rxjs';
import { expectCount, nextTask, Stopwatch } from './timing.js';
import { idOf, widgets } from './widget.js';

const RESOURCES = 20;
const WRITES = 20;

/** An interceptor in place of a server, which has the entities in one page for each resource. */
function serverOf(pageSize) {
  return ({ method, urlWithParams, body }) => {
    const page = Number(new URL(urlWithParams, location.href).searchParams.get('page'));
    const answer = method === 'GET' ? widgets(page * pageSize, pageSize) : body;
    return of(new HttpResponse({ status: 200, body: answer }));
  };
}

/** Microseconds for one write, accepted or queued, until the resources' readers have run. */
export async function timeResources(size) {
  localStorage.clear();
  const pageSize = size / RESOURCES;
  const http = provideHttpClient(withInterceptors([serverOf(pageSize)]));
  const app = await createApplication({ providers: [http, provideLocalStorage(withOutbox())] });
  let notified = 0;
  const { api, resources } = runInInjectionContext(app.injector, () => {
    const store = new LocalStorageEntityService({ key: 'widgets', layout: recordsLayout });
    const api = new CachedHttpService({ url: '/api/widgets', store });
    const resources = Array.from({ length: RESOURCES }, (_, page) =>
      listResource(api, { params: () => ({ page }) }),
    );
    for (const resource of resources) effect(() => void (resource.value(), notified++));
    return { api, resources };
  });
  app.tick();
  await app.whenStable();
  app.tick();
  expectCount('Shown', resources.flatMap((resource) => resource.value()).length, size);

  // The browser is still storing the pages.
  await new Promise((resolve) => setTimeout(resolve, size / 10));

  let stock = 100;
  async function timeWrites() {
    const watch = new Stopwatch();
    for (let write = 0; write < WRITES; write++) {
      const page = write % RESOURCES;
      const changed = { ...api.entities().find(({ id }) => id === idOf(page * pageSize)) };
      changed.stock = ++stock;
      const before = notified;
      await watch.time(async () => {
        await firstValueFrom(api.update(changed));
        app.tick();
        return 1;
      });
      expectCount('Stock shown', resources[page].value()[0].stock, stock);
      if (notified - before > 2) throw new Error('A resource whose rows are the same notified.');
      await nextTask();
    }
    return watch.microseconds;
  }
  const accepted = await timeWrites();
  app.injector.get(Connectivity).workOffline(true);
  const queued = await timeWrites();
  app.destroy();
  return { accepted, queued };
}
