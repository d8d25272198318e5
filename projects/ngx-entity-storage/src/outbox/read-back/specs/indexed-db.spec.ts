import { TestBed } from '@angular/core/testing';
import {
  CachedHttpService,
  IndexedDbEntityService,
  withIndexedDb,
  withReadBack,
} from 'ngx-entity-storage';
import { API, having, watch, Widget } from '../../../http/spec-support/widget-app';
import { until } from '../../../storage/spec-support/waiting';
import { connectTo, RestServer } from '../../spec-support/rest-app';

describe('withReadBack() on the IndexedDB store', () => {
  it("merges one edit, and stores the server's row for one that is in conflict", async () => {
    const server = new RestServer([
      { id: 1, name: 'bolt' },
      { id: 2, name: 'nut' },
    ]);
    const app = connectTo(server, { features: [withIndexedDb(), withReadBack()] });
    const { api, store } = TestBed.runInInjectionContext(() => {
      const store = new IndexedDbEntityService<Widget>({ key: 'widgets' });
      return { store, api: new CachedHttpService({ url: API, store }) };
    });
    const list = watch(api.getAll());
    await until(() => app.serve().then(() => list.done));

    app.connectivity.workOffline(true);
    for (const widget of api.entities()) watch(api.update({ ...widget, name: 'mine' }));
    server.edit(1, { stock: 3 });
    server.edit(2, { name: 'theirs' });
    await until(() => app.reconnect().then(() => app.outbox.failed().length));

    expect(app.outbox.failed()[0].conflicts).toEqual([having({ theirs: 'theirs' })]);
    expect(server.rows).toEqual([
      { id: 1, name: 'mine', stock: 3 },
      { id: 2, name: 'theirs' },
    ]);
    await until(() => api.entities()[1].name === 'theirs');
    expect<unknown>(await store.getAll()).toEqual(server.rows);
  });
});
