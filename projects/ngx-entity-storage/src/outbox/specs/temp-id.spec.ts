import { isTempId } from 'ngx-entity-storage';
import { z } from 'zod';
import {
  API,
  having,
  useMockClock,
  watch,
  widgetService,
} from '../../http/spec-support/widget-app';
import { OutboxApp, startOutboxApp } from '../spec-support/outbox-app';

for (const tempId of ['string', 'number']) {
  describe(`A temporary ${tempId} id`, () => {
    useMockClock();
    let app: OutboxApp;
    let id;
    const created = { id: 42, name: 'new' };
    beforeEach(() => {
      const schema = z.looseObject({ id: z.number().positive(), name: z.string() });
      app = startOutboxApp({ api: { tempId }, store: { schema } });
      app.connectivity.workOffline(true);
      id = watch(app.api.add({ name: 'new' })).values[0].id;
    });
    const goOnline = () => app.connectivity.workOffline(false);

    it('is told from real ids, and shown even if the schema would refuse it', () => {
      expect(typeof id).toBe(tempId);
      expect([id, `${id}`, 42, -1, 'tmp-1'].map(isTempId)).toEqual([
        true,
        true,
        false,
        false,
        false,
      ]);
      expect(app.api.entities()).toEqual([{ id, name: 'new' }]);
    });

    it('is read from the queue, which says nothing about the status of the cache', async () => {
      app.store.add({ id: 1, name: 'bolt' });
      watch(app.api.getAll());
      expect(watch(app.api.getById(id)).values).toEqual([{ id, name: 'new' }]);
      expect(app.api.status().source).toBe('cache');
    });

    it('is never sent, and the entity ends up with its edit', async () => {
      watch(app.api.update({ id, name: 'edited' }));
      goOnline();
      expect((await app.respond(201, created)).body).toEqual({ name: 'new' });
      expect(app.api.entities()).toEqual([{ id: 42, name: 'edited' }]);
      expect(await app.respond(204)).toEqual(
        having({ url: `${API}/42`, body: { id: 42, name: 'edited' } }),
      );
      expect(app.store.getAll()).toEqual([{ id: 42, name: 'edited' }]);
      expect(app.events).toContain(having({ type: 'sent', tempId: id, realId: 42 }));
    });

    it("is replaced wherever another service's write refers to it, but not within text", async () => {
      const children = widgetService({ url: `${API}/${id}/parts` }, { key: 'parts' }).api;
      watch(children.add({ name: `see ${id}`, parent: { ids: [id], count: { [id]: 1 } } }));
      goOnline();
      await app.respond(201, null, { Location: `${API}/42` });
      expect(await app.respond(201, { id: 1 })).toEqual(
        having({
          url: `${API}/42/parts`,
          body: { name: `see ${id}`, parent: { ids: [42], count: { 42: 1 } } },
        }),
      );
    });

    it('is read from the queue, with no request, until it has a real id', async () => {
      goOnline();
      expect(watch(app.api.getById(`${id}`)).values).toEqual([{ id, name: 'new' }]);
      expect(watch(app.api.getAll({ params: { parent: id } })).values).toEqual([[]]);
      expect((await app.requests()).map(({ request }) => request.method)).toEqual(['POST']);
    });

    it('keeps working after it has been replaced, and after a restart', async () => {
      goOnline();
      await app.respond(201, created);
      app = startOutboxApp({ seed: app.mock.snapshot() });
      const read = watch(app.api.getById(id));
      expect((await app.respond(200, created)).url).toBe(`${API}/42`);
      expect(read.values).toEqual([created]);
      watch(app.api.getAll({ params: { parent: id } }));
      expect((await app.respond(200, [])).url).toBe(`${API}?parent=42`);
      watch(app.api.remove(id));
      expect((await app.respond(204)).url).toBe(`${API}/42`);
      expect(app.api.entities()).toEqual([]);
    });

    for (const [ending, status] of [
      ['fails', 422],
      ['returns no id', 204],
    ] as const) {
      it(`fails the writes that need it when the create ${ending}, and no others`, async () => {
        watch(app.api.update({ id, name: 'edited' }));
        watch(app.api.add({ name: 'child', parent: id }));
        watch(app.api.remove(7));
        goOnline();
        await app.respond(status);
        expect((await app.respond(204)).url).toBe(`${API}/7`);
        expect(app.outbox.failed().slice(-2)).toEqual([
          having({ method: 'PUT', status: 0 }),
          having({ method: 'POST', status: 0 }),
        ]);
        expect(app.api.entities()).toEqual([]);
      });
    }

    it('is resolved for retried writes once the create is retried', async () => {
      watch(app.api.patch(id, { name: 'edited' }));
      goOnline();
      await app.respond(403);
      for (const write of app.outbox.failed()) app.outbox.retry(write.id);
      await app.respond(201, created);
      expect((await app.respond(204)).url).toBe(`${API}/42`);
    });

    it('is remembered in storage for the last 200 creates only', async () => {
      for (let count = 1; count < 210; count++) watch(app.api.add({ name: 'more' }));
      goOnline();
      for (let real = 1; real <= 210; real++) await app.respond(201, { id: real });
      expect(Object.keys(app.mock.snapshot()).length).toBe(200 + 1);
      expect(JSON.stringify(app.mock.snapshot())).not.toContain(`${id}`);
      watch(app.api.remove(id));
      expect((await app.respond(204)).url).toBe(`${API}/1`);
    });
  });
}

describe("A draft's own id, which the server replaces,", () => {
  it('is replaced in the writes that are queued for that entity, and in no others', async () => {
    const app = startOutboxApp();
    app.connectivity.workOffline(true);
    watch(app.api.add({ id: 0, name: 'first' }));
    watch(app.api.update({ id: 0, name: 'edited' }));
    watch(app.api.add({ id: 0, name: 'second' }));
    watch(app.api.remove(0));
    app.connectivity.workOffline(false);

    await app.respond(201, { id: 42, name: 'first' });
    const edited = { id: 42, name: 'edited' };
    expect(await app.respond(204)).toEqual(having({ url: `${API}/42`, body: edited }));
    await app.respond(201, { id: 43, name: 'second' });
    expect(await app.respond(204)).toEqual(having({ method: 'DELETE', url: `${API}/43` }));
    expect(app.api.entities()).toEqual([edited]);

    watch(app.api.remove(0));
    expect((await app.respond(204)).url).toBe(`${API}/0`);
  });
});
