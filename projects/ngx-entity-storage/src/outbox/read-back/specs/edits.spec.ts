import { HttpErrorResponse } from '@angular/common/http';
import { IS_BACKGROUND, recordsLayout, withReadBack } from 'ngx-entity-storage';
import { z } from 'zod';
import { html } from '../../../http/spec-support/replies';
import {
  API,
  having,
  startBare,
  useMockClock,
  watch,
  widgetService,
} from '../../../http/spec-support/widget-app';
import { connectTo, startOffline } from '../../spec-support/rest-app';

describe('An edit with withReadBack()', () => {
  useMockClock();
  const ann = { id: 1, name: 'Ann', phone: '1', stock: 5 };
  const containing = jasmine.stringContaining;

  for (const [name, options, version] of [
    ['without a version', {}, {}],
    ['with versionKey', { api: { versionKey: 'v' } }, { v: 1 }],
    ['in the records layout', { store: { layout: recordsLayout } }, {}],
  ] as const) {
    it(`keeps a colleague's change to another field, ${name}`, async () => {
      const { api, server, outbox, reconnect } = await startOffline(
        [{ ...ann, ...version }],
        options,
      );
      watch(api.update({ ...api.entities()[0], name: 'Anna' }));
      server.edit(1, { phone: '2' });
      await reconnect();

      expect(server.log).toEqual(['GET /1', 'PUT /1']);
      expect(server.rows).toEqual([having({ name: 'Anna', phone: '2' })]);
      expect(api.entities()).toEqual(server.rows);
      expect(outbox.failed()).toEqual([]);
      expect(server.requests[0].context.get(IS_BACKGROUND)).toBeTrue();
    });
  }

  it("sends nothing while a field is in conflict, and shows the server's row", async () => {
    const { api, server, outbox, reconnect } = await startOffline([ann]);
    watch(api.update({ ...ann, name: 'Anna', stock: 9 }));
    server.edit(1, { name: 'Annie', phone: '2' });
    await reconnect();

    const conflicts = [{ field: 'name', was: 'Ann', mine: 'Anna', theirs: 'Annie' }];
    expect(outbox.failed()).toEqual([
      having({ reason: 'conflict', conflicts, response: server.rows[0] }),
    ]);
    expect(server.log).toEqual(['GET /1']);
    expect(api.entities()).toEqual(server.rows);
  });

  it('lets force win in the conflicting fields only', async () => {
    const { api, server, outbox, reconnect } = await startOffline([{ ...ann, v: 1 }], {
      api: { versionKey: 'v' },
    });
    watch(api.update({ ...ann, v: 1, name: 'Anna', stock: 9 }));
    server.edit(1, { name: 'Annie', phone: '2' });
    await reconnect();
    server.edit(1, { stock: 7 });
    outbox.retry(outbox.failed()[0].id, { force: true });
    await reconnect();
    expect(outbox.failed()[0].conflicts).toEqual([having({ field: 'stock' })]);

    outbox.retry(outbox.failed()[0].id, { force: true });
    await reconnect();
    expect(server.rows).toEqual([{ id: 1, name: 'Anna', phone: '2', stock: 9, v: 4 }]);
    expect(server.requests.at(-1)?.body?.v).toBe(3);
  });

  it("takes the body of a retry as made from the server's row", async () => {
    const { api, server, outbox, reconnect } = await startOffline([ann]);
    watch(api.update({ ...ann, name: 'Anna' }));
    server.edit(1, { name: 'Annie' });
    await reconnect();
    server.edit(1, { phone: '3' });
    outbox.retry(outbox.failed()[0].id, { body: { ...api.entities()[0], name: 'Anna Annie' } });
    await reconnect();
    expect(server.rows).toEqual([{ ...ann, name: 'Anna Annie', phone: '3' }]);
  });

  it("keeps a colleague's field when a refused body is corrected", async () => {
    const { api, server, outbox, reconnect } = await startOffline([ann]);
    watch(api.update({ ...ann, name: '' }));
    server.edit(1, { phone: '2' });
    server.intercept = ({ body }) => (body?.name === '' ? { status: 422 } : undefined);
    await reconnect();
    watch(api.getAll());
    await reconnect();
    outbox.retry(outbox.failed()[0].id, { body: { ...ann, name: 'Anna' } });
    await reconnect();
    expect(server.rows).toEqual([{ ...ann, name: 'Anna', phone: '2' }]);
  });

  it('gives a waiting caller the conflict, or the merged entity', async () => {
    const { api, server, outbox, reconnect } = await startOffline([ann]);
    await reconnect();
    server.edit(1, { name: 'Annie', phone: '2' });
    const refused = watch(api.patch(1, { name: 'Anna' }));
    await reconnect();
    expect(refused.error).toBeInstanceOf(HttpErrorResponse);
    expect(refused.error).toEqual(having({ status: 409, message: containing('changed name') }));
    expect(refused.error).toEqual(having({ conflicts: [having({ theirs: 'Annie' })] }));
    expect(outbox.failed()).toEqual([]);

    server.edit(1, { phone: '3' });
    server.answerOnceWith('PATCH', { status: 204 });
    const merged = watch(api.patch(1, { stock: 4 }));
    await reconnect();
    expect(merged.values).toEqual(server.rows);
  });

  it('is done without a request if the server has its text, but not if it has its number', async () => {
    const { api, server, outbox, reconnect } = await startOffline([ann]);
    watch(api.patch(1, { name: 'Anna' }));
    watch(api.patch(1, { stock: 4 }));
    server.edit(1, { name: 'Anna', stock: 4 });
    await reconnect();
    expect(server.log).toEqual(['GET /1', 'GET /1']);
    expect(outbox.failed()).toEqual([
      having({ conflicts: [{ field: 'stock', was: 5, mine: 4, theirs: 4 }] }),
    ]);
  });

  for (const answer of [
    { status: 0 },
    { status: 504 },
    html(200),
    { ...html(200), redirect: API },
    { ...html(200), redirect: '/home' },
  ]) {
    it(`is made once, and so are the next, if its answer is ${answer.status} ${Object(answer).redirect ?? ''}`, async () => {
      const { api, server, outbox, reconnect } = await startOffline([{ ...ann, v: 1 }], {
        api: { versionKey: 'v' },
      });
      watch(api.patch(1, { stock: 4 }));
      watch(api.patch(1, { stock: 3 }));
      server.answerOnceWith('PATCH', answer);
      await reconnect(1);
      expect(server.rows).toEqual([{ ...ann, stock: 3, v: 3 }]);
      expect([...outbox.failed(), ...outbox.pending()]).toEqual([]);
    });
  }

  for (const answer of [
    { status: 404 },
    { status: 410 },
    { status: 200, json: null },
    { status: 200, json: [] },
    { status: 200, json: { found: false } },
  ]) {
    it(`does not make a row anew that is gone: ${JSON.stringify(answer)}`, async () => {
      const { api, server, outbox, reconnect } = await startOffline([ann]);
      watch(api.update({ ...ann, name: 'Anna' }));
      server.intercept = () => answer;
      await reconnect();
      expect(outbox.failed()).toEqual([having({ reason: 'conflict', status: 404 })]);
      expect([server.log, api.entities()]).toEqual([['GET /1'], []]);
    });
  }

  it('waits for an outage and an ended session, and leaves as it is if the read is refused', async () => {
    const { api, server, outbox, faults, reconnect } = await startOffline([ann]);
    watch(api.patch(1, { name: 'Anna' }));
    const statuses = [0, 503, 401, 405];
    server.intercept = ({ method }) =>
      method === 'GET' ? { status: statuses.shift() as number } : undefined;
    await reconnect(3);
    expect([outbox.paused(), outbox.pending()[0].attempts]).toEqual([true, 0]);

    void outbox.flush();
    await reconnect();
    expect(server.log).toEqual([...Array(4).fill('GET /1'), 'PATCH /1']);
    expect(faults).toEqual([having({ message: containing('leaves unchecked') })]);
  });

  it("does not take a colleague's number for its own after a 429", async () => {
    const { api, server, outbox, reconnect } = await startOffline([ann]);
    watch(api.patch(1, { stock: 4 }));
    server.intercept = ({ method }) => (method === 'PATCH' ? { status: 429 } : undefined);
    await reconnect();
    server.edit(1, { stock: 4 });
    await reconnect(1);
    expect(outbox.failed()[0].conflicts).toEqual([having({ field: 'stock' })]);
  });

  it('is kept, with the reason, if the answer cannot be used, and leaves on force', async () => {
    const { api, server, outbox, reconnect } = await startOffline([ann]);
    watch(api.patch(1, { name: 'Anna' }));
    server.intercept = ({ method }) =>
      method === 'GET' ? { status: 200, json: { data: ann } } : undefined;
    await reconnect();
    expect(outbox.failed()).toEqual([
      having({ reason: 'rejected', lastError: containing('a row has no id') }),
    ]);

    outbox.retry(outbox.failed()[0].id, { force: true });
    await reconnect();
    expect(server.rows[0].name).toBe('Anna');
  });

  it('is merged again after a conflict, three times at most, each under a new key', async () => {
    const { api, server, outbox, reconnect } = await startOffline([{ ...ann, v: 1 }], {
      api: { versionKey: 'v' },
    });
    watch(api.patch(1, { name: 'Anna' }));
    server.intercept = ({ method }) =>
      void (method === 'PATCH' && server.edit(1, { phone: 'new' }));
    await reconnect();
    const patches = server.requests.filter(({ method }) => method === 'PATCH');
    expect(new Set(patches.map(({ headers }) => headers.get('Idempotency-Key'))).size).toBe(4);
    expect(outbox.failed()).toEqual([having({ reason: 'conflict', status: 409 })]);
  });

  it("takes the read's ETag, also where the answer to a write has none", async () => {
    const { api, server, reconnect } = await startOffline([ann], { api: { conditional: true } });
    server.intercept = ({ method }, handle) =>
      method === 'GET' ? { ...handle(), headers: { ETag: `"${server.log.length}"` } } : undefined;
    watch(api.update({ ...ann, name: 'Anna' }));
    await reconnect();
    server.edit(1, { phone: '2' });
    watch(api.update({ ...api.entities()[0], stock: 1 }));
    await reconnect();
    expect(server.requests.map(({ headers }) => headers.get('If-Match'))).toEqual([
      null,
      '"1"',
      null,
      '"3"',
    ]);
    expect(server.rows).toEqual([{ id: 1, name: 'Anna', phone: '2', stock: 1 }]);
  });

  it("does not wipe a field that a list's summary lacked", async () => {
    const { api, server, outbox, reconnect } = await startOffline([{ id: 1, name: 'Ann' }], {
      api: { mergeLists: true },
    });
    server.edit(1, { text: 'A long story' });
    watch(api.update({ id: 1, name: 'Anna', text: '' }));
    await reconnect();
    expect(outbox.failed()[0].conflicts).toEqual([
      { field: 'text', was: null, mine: '', theirs: 'A long story' },
    ]);
  });

  it("expects what the user's own earlier writes left", async () => {
    const { api, server, outbox, reconnect } = await startOffline([ann]);
    server.intercept = ({ method, body }, handle) => {
      if (method === 'GET') return undefined;
      if (body?.phone === 'bad') return { status: 422 };
      const { id } = Object(handle().json);
      const row = server.rows.find((other) => other.id === id) ?? {};
      return {
        status: 200,
        json: { ...Object.assign(row, { state: row.state ?? 'open', name: `${row.name}`.trim() }) },
      };
    };
    const [made] = watch(api.add({ name: ' Bo ' })).values;
    watch(api.patch(made.id as string, { name: ' Bob ', state: 'done' }));
    watch(api.patch(made.id as string, { name: 'Bobby' }));
    watch(api.patch(1, { phone: 'bad' }));
    watch(api.patch(1, { phone: 'good' }));
    watch(api.patch(1, { stock: 1 }));
    watch(api.patch(1, { stock: 2 }));
    outbox.discard(outbox.pending()[5].id);
    await reconnect();
    expect(outbox.failed()).toEqual([having({ status: 422 })]);
    expect(server.rows).toEqual([
      having({ phone: 'good', stock: 2 }),
      { id: 101, name: 'Bobby', state: 'done' },
    ]);
  });

  it('does not take for its own what a colleague wrote between its read and its request', async () => {
    const { api, server, outbox, reconnect } = await startOffline([ann]);
    watch(api.patch(1, { name: 'Anna' }));
    watch(api.patch(1, { phone: 'mine' }));
    server.intercept = ({ method }) =>
      void (method === 'PATCH' && server.edit(1, { phone: 'theirs' }));
    await reconnect();
    expect(outbox.failed()[0].conflicts).toEqual([having({ field: 'phone', theirs: 'theirs' })]);
  });

  it('leaves it to the server if it was made from an older row, or from none, or on readBack: false', async () => {
    const { api, server, outbox, reconnect } = await startOffline([{ ...ann, v: 2 }], {
      api: { versionKey: 'v' },
    });
    watch(api.update({ ...ann, v: 1, name: 'Anna' }));
    watch(api.patch(7, { name: 'Unseen' }));
    watch(widgetService({ readBack: false }).api.patch(1, { name: 'Plain' }));
    await reconnect();
    expect(server.log).toEqual(['PUT /1', 'PATCH /7', 'PATCH /1']);
    expect(outbox.failed().map(({ status }) => status)).toEqual([409, 404]);
  });

  it('holds with a schema that makes dates and strips fields, also before its service exists', async () => {
    const schema = z.object({
      id: z.number(),
      name: z.string(),
      due: z.coerce.date(),
      at: z.coerce.date(),
    });
    const row = {
      id: 1,
      name: 'Ann',
      due: '2031-01-01T00:00:00Z',
      at: '2030-01-01T01:00:00+01:00',
      secret: 'kept',
    };
    const { api, server, mock } = await startOffline([row], { store: { schema } });
    watch(api.update({ ...api.entities()[0], due: new Date('2031-02-02T00:00:00Z') }));
    server.edit(1, { at: '2030-05-05T00:00:00Z' });

    const restarted = connectTo(server, { seed: mock.snapshot() });
    server.intercept = ({ method }, handle) => {
      if (method === 'GET') return undefined;
      handle();
      server.edit(1, { due: '2031-02-02T00:00:00+00:00' });
      return { status: 0 };
    };
    await restarted.reconnect(1);
    expect(server.log).toEqual(['GET /1', 'PUT /1', 'GET /1']);
    expect(server.rows).toEqual([having({ at: '2030-05-05T00:00:00Z', secret: 'kept' })]);
    expect([...restarted.outbox.failed(), ...restarted.outbox.pending()]).toEqual([]);
  });

  it('waits after a restart for the service that has toBody and fromRow, and merges through them', async () => {
    const mapping = {
      fromRow: ({ id, attributes }) => ({ id, ...attributes }),
      toBody: ({ id, ...attributes }) => ({ id, attributes }),
    };
    const { api, server, mock } = await startOffline([mapping.toBody(ann)], { api: mapping });
    watch(api.update({ ...ann, name: 'Anna' }));
    server.edit(1, mapping.toBody({ ...ann, phone: '2' }));

    const restarted = connectTo(server, { seed: mock.snapshot() });
    await restarted.reconnect();
    expect(server.log).toEqual([]);
    widgetService(mapping);
    await restarted.reconnect();
    expect(server.rows).toEqual([mapping.toBody({ ...ann, name: 'Anna', phone: '2' })]);
  });

  it('is not sent if it is discarded during its read', async () => {
    const { api, server, outbox, reconnect } = await startOffline([ann]);
    watch(api.patch(1, { name: 'Anna' }));
    server.intercept = () => void outbox.discard(outbox.pending()[0].id);
    await reconnect();
    expect([server.log, outbox.pending()]).toEqual([['GET /1'], []]);
  });

  it('has format 3, and is kept by an application without withReadBack()', async () => {
    const { api, server, mock } = await startOffline([ann]);
    watch(api.patch(1, { name: 'Anna' }));
    const seed = mock.snapshot();
    expect(Object.values(seed)).toContain(jasmine.stringMatching(/^\{"format":3,/));

    const plain = connectTo(server, { seed, features: [] });
    await plain.reconnect();
    expect(plain.outbox.failed()).toEqual([having({ lastError: containing('withReadBack()') })]);
    expect(server.log).toEqual([]);
  });

  it('says that it needs the outbox', () => {
    expect(() => startBare({ features: [withReadBack()] })).toThrowError(/needs withOutbox/);
  });
});
