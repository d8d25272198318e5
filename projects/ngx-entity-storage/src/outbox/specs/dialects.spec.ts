import {
  API,
  bolt,
  having,
  settle,
  useMockClock,
  watch,
  widgetService,
} from '../../http/spec-support/widget-app';
import { OutboxApp, startOutbox, startOutboxApp } from '../spec-support/outbox-app';

const JSON_API = {
  itemUrl: `${API}/{id}/`,
  itemPath: 'data',
  headers: { Accept: 'application/vnd.api+json' },
  toBody: ({ id, ...attributes }) => ({ data: { id, attributes } }),
  fromRow: ({ id, attributes }) => ({ id, ...attributes }),
};

describe('A queued write of a service that describes its API', () => {
  useMockClock();
  let app: OutboxApp;

  function startOffline(api) {
    app = startOutboxApp({ api });
    app.connectivity.workOffline(true);
  }
  const goOnline = () => app.connectivity.workOffline(false);
  const addNut = () => watch(app.api.add({ name: 'nut' })).values[0].id;

  it('is sent after a restart before its service exists, and is mapped once it does', async () => {
    startOffline(JSON_API);
    watch(app.api.patch(addNut(), { stock: 1 }));

    const bare = startOutbox({ seed: app.mock.snapshot() });
    const created = await bare.respond(201, { data: { id: '7', attributes: { name: 'Nut' } } });
    expect(created.body).toEqual({ data: { attributes: { name: 'nut' } } });
    const [patch] = await bare.requests();
    expect(patch.request.url).toBe(`${API}/7/`);
    expect(patch.request.body).toEqual({ data: { id: '7', attributes: { stock: 1 } } });
    expect(patch.request.headers.get('Accept')).toBe('application/vnd.api+json');
    patch.flush(null);
    await settle();

    app = startOutboxApp({ seed: bare.mock.snapshot(), api: JSON_API });
    expect(await app.requests()).toEqual([]);
    expect(app.store.getAll()).toEqual([{ id: '7', name: 'Nut', stock: 1 }]);
  });

  it('waits for its service where only fromRow knows the id', async () => {
    const api = { fromRow: (row) => ({ ...row, id: `key-${row.id}` }) };
    app = startOutboxApp({ api });
    watch(app.api.getAll());
    await app.respond(200, [bolt]);
    app.connectivity.workOffline(true);
    watch(app.api.remove(addNut()));

    const bare = startOutbox({ seed: app.mock.snapshot() });
    await bare.respond(201, { id: 2, name: 'nut' });
    expect([await bare.requests(), bare.outbox.failed()]).toEqual([[], []]);
    widgetService(api);
    expect((await bare.respond(204)).url).toBe(`${API}/key-2`);
  });

  it('shows the entity, and wraps a new body on retry', async () => {
    startOffline(JSON_API);
    watch(app.api.update(bolt));
    goOnline();
    await app.respond(422);
    const [{ id, body }] = app.outbox.failed();
    expect(body).toEqual(bolt);
    app.outbox.retry(id, { body: { ...bolt, name: 'b' } });
    expect((await app.respond(204)).body).toEqual({ data: { id: 1, attributes: { name: 'b' } } });
  });

  for (const [name, toBody, unwrap] of [
    ['as it is', undefined, (body) => body],
    ['in an envelope', (widget) => ({ widget }), (body) => body.widget],
    [
      'with other names',
      ({ version }) => ({ w: { lock_version: version } }),
      (body) => ({ version: body.w.lock_version }),
    ],
  ] as const) {
    describe(`with versionKey and a body ${name}`, () => {
      const versioned = (version: number) => ({ ...bolt, version });
      const sentVersion = async (status: number, body?: unknown) =>
        unwrap((await app.respond(status, body)).body).version;
      beforeEach(() => startOffline({ versionKey: 'version', toBody }));

      it('carries the version that its own predecessors left, never a refetched one', async () => {
        app.store.add(versioned(3));
        watch(app.api.update(versioned(3)));
        watch(app.api.patch(1, { stock: 2 }));
        watch(app.api.update(versioned(3)));
        app.store.add(versioned(9));
        goOnline();
        expect(await sentVersion(200, versioned(4))).toBe(3);
        expect(await sentVersion(200, versioned(5))).toBe(4);
        expect(await sentVersion(409)).toBe(5);
        app.outbox.retry(app.outbox.failed()[0].id, { force: true });
        expect(await sentVersion(200, versioned(10))).toBeUndefined();
      });

      it("carries the version from its create's answer", async () => {
        watch(app.api.patch(addNut(), { stock: 1 }));
        goOnline();
        expect(await sentVersion(201, { id: 2, name: 'nut', version: 0 })).toBeUndefined();
        expect(await sentVersion(204)).toBe(0);
      });

      it("keeps a stale form's version, and takes that of a merged body", async () => {
        app.store.add(versioned(4));
        watch(app.api.patch(1, { stock: 1 }));
        watch(app.api.update(versioned(3)));
        goOnline();
        expect([await sentVersion(200, versioned(5)), await sentVersion(409)]).toEqual([4, 3]);
        app.outbox.retry(app.outbox.failed()[0].id, { body: versioned(5) });
        expect(await sentVersion(204)).toBe(5);
      });

      it('conflicts too, after a predecessor that did', async () => {
        app.store.add(versioned(3));
        watch(app.api.patch(1, { stock: 1 }));
        watch(app.api.patch(1, { stock: 2 }));
        goOnline();
        expect([await sentVersion(409), await sentVersion(409)]).toEqual([3, 3]);
      });
    });
  }

  it('with etagKey, follows its predecessors, and sends * when forced', async () => {
    startOffline({ etagKey: 'etag' });
    const id = addNut();
    for (const stock of [1, 2]) watch(app.api.patch(id, { stock }));
    goOnline();
    expect((await app.respond(201, { id: 2, name: 'nut', etag: 'W/"1"' })).ifMatch).toBeNull();
    expect((await app.respond(412)).ifMatch).toBe('W/"1"');
    expect((await app.respond(412)).ifMatch).toBe('W/"1"');
    const [first, second] = app.outbox.failed();
    app.outbox.retry(first.id, { force: true });
    app.outbox.retry(second.id);
    expect((await app.respond(204, null, { ETag: 'W/"8"' })).ifMatch).toBe('*');
    expect((await app.respond(204)).ifMatch).toBe('W/"8"');
  });

  for (const tempId of ['string', 'number']) {
    it(`gets the real id for a temporary ${tempId} anywhere in its URL, and in links`, async () => {
      startOffline({ tempId });
      const id = addNut();
      const parts = widgetService(
        { url: `/Widgets(${id})/parts?of=eq.${id}` },
        { key: 'parts' },
      ).api;
      const parent = [`/api/widgets/${id}/`, `Widgets('${id}')`, `see /widgets/${id}`, `x${id}`];
      watch(parts.add({ name: 'pin', parent }));
      goOnline();
      await app.respond(201, { id: "o'k", name: 'nut' });
      expect(await app.respond(201)).toEqual(
        having({
          url: '/Widgets(o%27k)/parts?of=eq.o%27k',
          body: {
            name: 'pin',
            parent: ['/api/widgets/o%27k/', "Widgets('o%27%27k')", ...parent.slice(2)],
          },
        }),
      );
    });
  }
});
