import { scopedTo } from 'ngx-entity-storage';
import {
  API,
  bolt,
  having,
  settle,
  useMockClock,
  watch,
  widgetService,
} from '../../http/spec-support/widget-app';
import { FORMAT_1 } from '../spec-support/format-1';
import { FORMAT_2 } from '../spec-support/format-2';
import { FORMAT_3 } from '../spec-support/format-3';
import { startOutboxApp } from '../spec-support/outbox-app';
import { connectTo, RestServer } from '../spec-support/rest-app';

describe('A stored outbox', () => {
  useMockClock();
  const pendingKey = '@nes/outbox:0gqo0000004-00000004';
  const pending = FORMAT_1[pendingKey];

  it('of format 1 opens whole, with its cache', async () => {
    const app = startOutboxApp({ seed: FORMAT_1, api: { conditional: true } });
    const shown = [bolt, { id: 42, name: 'new pin' }, { id: 43, name: 'cog', stock: 3 }];
    expect(app.api.entities()).toEqual(shown);
    expect(app.api.status()).toEqual({ source: 'cache', fetchedAt: 1700000000000, error: null });
    expect(await app.respond(204)).toEqual(
      having({ url: `${API}/43`, key: '"k5"', ifMatch: null }),
    );
    expect(await app.respond(204)).toEqual(having({ url: `${API}/42`, key: '"k4"' }));
    expect(app.store.getAll()).toEqual(shown);

    const page = watch(app.api.getAll({ params: { page: 2 } }));
    await app.respond(0);
    expect(page.values).toEqual([[shown[1]]]);
    watch(app.api.patch(1, { parent: 'tmp-0123456789abcdef0123456789abcdef' }));
    expect(await app.respond(204)).toEqual(having({ body: { parent: 42 }, ifMatch: '"v1"' }));
    expect(app.faults).toEqual([]);
  });

  it('of format 2 opens whole, with its logs', async () => {
    const fromRow = (row) => ({ id: row.id, ...row.attributes });
    const app = startOutboxApp({ seed: FORMAT_2, api: { fromRow } });
    const parts = widgetService({ url: `${API}/{id}/parts` }, { key: 'parts' }).api;
    expect(
      scopedTo(parts, { id: 1 })
        .entities()
        .map(({ id }) => id),
    ).toEqual([6, 5, 7]);

    const [{ request }] = await app.requests();
    expect([request.url, request.body]).toEqual([
      '/shop/api/widgets/43/',
      { widget: { stock: 2, v: 4 } },
    ]);
    expect([request.headers.get('Accept'), request.headers.get('Idempotency-Key')]).toEqual([
      'application/json',
      '"k5"',
    ]);
    expect(app.store.getById(43)).toEqual(having({ name: 'cog' }));
    expect(app.outbox.pending()[1]).toEqual(
      having({ url: `${API}/43/approve`, body: { by: 'ann' } }),
    );
    expect(app.faults).toEqual([]);
  });

  it('of format 3 opens whole, and is read back', async () => {
    const server = new RestServer([
      { id: 1, name: 'pin', stock: 4 },
      { id: 2, name: 'cog', ref: 'r1' },
    ]);
    const app = connectTo(server, { seed: FORMAT_3 });
    const { api } = widgetService();
    await app.serve();
    expect(server.log).toEqual(['GET /1', 'PUT /1', 'GET ?ref=r1', 'GET /2', 'PATCH /2']);
    expect(server.rows).toEqual([
      { id: 1, name: 'screw', stock: 4 },
      { id: 2, name: 'cog', ref: 'r1', stock: 2 },
    ]);
    expect<unknown>([api.entities(), app.faults]).toEqual([server.rows, []]);
  });

  it('has format 2 only for the writes that an older tab would send wrongly', () => {
    const formatOf = (api, write = (app) => app.api.add({ name: 'nut' })) => {
      const app = startOutboxApp({ api });
      watch(write(app));
      const stored = Object.values(app.mock.snapshot()).map((text) => JSON.parse(text));
      return stored.at(-1).format;
    };
    const tempId = `tmp-${'a'.repeat(32)}`;
    const plain = [
      {},
      { conditional: true },
      { paged: true, listPath: 'a' },
      { url: `/a/${tempId}/b` },
    ];
    expect(plain.map((api) => formatOf(api))).toEqual(plain.map(() => 1));
    const described = [
      { itemUrl: '/{id}' },
      { headers: {} },
      { toBody: (body) => body },
      { fromRow: (row) => row },
      { versionKey: 'v' },
      { etagKey: 'e' },
      { url: `/A(${tempId})/b` },
    ];
    expect(described.map((api) => formatOf(api))).toEqual(described.map(() => 2));
    expect(formatOf({}, ({ api }) => api.add({ parent: `/a/${tempId}` }))).toBe(2);
    expect(formatOf({}, ({ outbox }) => outbox.send({ method: 'POST', url: API }))).toBe(2);
  });

  it("fails an older release's write whose id may have been rounded", async () => {
    const text = pending.replaceAll('42', '9007199254740992');
    const app = startOutboxApp({ seed: { [pendingKey]: text } });
    expect(await app.requests()).toEqual([]);
    expect(app.outbox.failed()).toEqual([
      having({ lastError: jasmine.stringContaining('rounded') }),
    ]);
  });

  for (const text of [
    '',
    'null',
    pending.slice(0, 60),
    pending.replace('PUT', 'GET'),
    pending.replace('"entityId":42', '"entityId":".."'),
  ]) {
    it(`reports and keeps an entry it cannot read, and sends the rest: ${text.slice(0, 70)}`, async () => {
      const app = startOutboxApp({ seed: { '@nes/outbox:0': text, [pendingKey]: pending } });
      expect((await app.respond(204)).url).toBe(`${API}/42`);
      expect(app.faults).toEqual([having({ code: 'corrupt', key: '@nes/outbox:0' })]);
      expect(app.mock.snapshot()['@nes/outbox:0']).toBe(text);
    });
  }

  it("does not overtake a newer release's entry", async () => {
    const app = startOutboxApp({
      seed: { '@nes/outbox:0': '{"format":2}', [pendingKey]: pending },
    });
    expect(await app.requests()).toEqual([]);
    expect(app.faults).toEqual([having({ code: 'version' })]);
    app.mock.otherTab().removeItem('@nes/outbox:0');
    await settle();
    expect((await app.requests()).length).toBe(1);
  });
});
