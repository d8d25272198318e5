import { having, useMockClock, watch, widgetService } from '../../../http/spec-support/widget-app';
import { connectTo, startOffline } from '../../spec-support/rest-app';

describe('A create with withReadBack()', () => {
  useMockClock();
  const uuid = '0b9f6c1e-1111-4222-8333-444455556666';
  const containing = jasmine.stringContaining;
  const withKey = { api: { clientKey: 'ref' } };

  for (const id of [uuid, 7]) {
    it(`is made once if its answer is lost, and its edit follows, with its own id ${id}`, async () => {
      const { api, server, outbox, reconnect } = await startOffline([]);
      watch(api.add({ id, name: 'bolt' }));
      watch(api.patch(id, { name: 'nut' }));
      server.answerOnceWith('POST', { status: 0 });
      await reconnect(1);
      expect(server.log).toEqual(['POST', `GET /${id}`, `GET /${id}`, `PATCH /${id}`]);
      expect([server.rows, outbox.failed()]).toEqual([[{ id, name: 'nut' }], []]);
    });
  }

  it('is done after a refusal if its UUID is there, since a browser resends by itself', async () => {
    const { api, server, outbox, reconnect } = await startOffline([]);
    watch(api.add({ id: uuid, name: 'bolt' }));
    server.answerOnceWith('POST', { status: 422 });
    await reconnect();
    expect([api.entities(), outbox.failed()]).toEqual([server.rows, []]);
  });

  it("does not take a stranger's row for its own", async () => {
    const { api, server, outbox, reconnect } = await startOffline([]);
    server.rows.push({ id: 7, name: 'bolt' }, { id: 8, name: 'theirs' });
    watch(api.add({ id: 7, name: 'bolt' }));
    watch(api.add({ id: 8, name: 'mine' }));
    server.intercept = ({ body }) =>
      body?.id === 8 && server.log.length === 2 ? { status: 0 } : undefined;
    await reconnect(8);
    expect(outbox.failed().map(({ status }) => status)).toEqual([409, 409]);
  });

  it('is found by a clientKey that it was given, also after a restart', async () => {
    const { api, server, mock, reconnect } = await startOffline([{ id: 1, ref: 'other' }], withKey);
    const [{ id, ref }] = watch(api.add({ name: 'bolt' })).values;
    watch(api.add({ name: 'child', parent: id, ref: 'a b&c' }));
    server.answerOnceWith('POST', { status: 0 });
    await reconnect();

    const restarted = connectTo(server, { seed: mock.snapshot() });
    await restarted.reconnect();
    expect(server.log).toEqual(['POST', `GET ?ref=${ref}`, 'POST']);
    expect(server.rows.slice(1)).toEqual([
      { id: 101, name: 'bolt', ref },
      { id: 102, name: 'child', parent: 101, ref: 'a b&c' },
    ]);
    expect(ref).toMatch(/^[\da-f-]{36}$/);
  });

  for (const isMade of [true, false]) {
    it(`is looked for twice after a reload in mid-request, if the server ${isMade ? 'is slow' : 'never got it'}`, async () => {
      const { api, server, mock, connectivity, requests } = await startOffline([], withKey);
      watch(api.add({ name: 'bolt', ref: 'r' }));
      connectivity.workOffline(false);
      const [{ request }] = await requests();

      const restarted = connectTo(server, { seed: mock.snapshot(), recovery: true });
      await restarted.reconnect();
      expect(server.log).toEqual(['GET ?ref=r']);
      if (isMade) server.answer(request);
      await restarted.reconnect(1);
      expect([server.rows.length, restarted.outbox.pending()]).toEqual([1, []]);
    });
  }

  it("lets an edit fill a field that the found row has empty in the server's own way", async () => {
    const { api, server, outbox, reconnect } = await startOffline([], withKey);
    const [{ id }] = watch(api.add({ name: 'bolt' })).values;
    watch(api.patch(id as string, { notes: 'Oak' }));
    server.answerOnceWith('POST', { status: 0 });
    await reconnect();
    server.edit(101, { notes: '' });
    await reconnect(1);
    expect([server.rows, outbox.failed()]).toEqual([[having({ notes: 'Oak' })], []]);
  });

  it('is sent again if it is not there, and asks with findCreated', async () => {
    const findCreated = (value) => ({ ref: value, name: 'bolt' });
    const { api, server, reconnect } = await startOffline([], {
      api: { clientKey: 'ref', findCreated },
    });
    watch(api.add({ name: 'bolt', ref: 'a&b' }));
    server.intercept = () => (server.log.length === 1 ? { status: 0 } : undefined);
    await reconnect(1);
    expect(server.log).toEqual(['POST', 'GET ?ref=a%26b&name=bolt', 'POST']);
    expect(server.rows.length).toBe(1);
  });

  for (const [problem, api, answer] of [
    [
      'findCreated failed (oops)',
      {
        findCreated: () => {
          throw new Error('oops');
        },
      },
      undefined,
    ],
    ['it is no list', {}, { status: 200, json: { total: 1 } }],
    [
      '2 rows have its ref',
      {},
      {
        status: 200,
        json: [
          { id: 1, ref: 'r' },
          { id: 2, ref: 'r' },
        ],
      },
    ],
  ] as const) {
    it(`is neither lost nor doubled where ${problem}, and is sent on force`, async () => {
      const app = await startOffline([], { api: { ...withKey.api, ...api } });
      watch(app.api.add({ name: 'bolt', ref: 'r' }));
      app.server.intercept = ({ method }) => (method === 'GET' ? answer : { status: 0 });
      await app.reconnect(1);
      expect(app.outbox.failed()).toEqual([having({ lastError: containing(problem) })]);

      app.server.intercept = undefined;
      app.outbox.retry(app.outbox.failed()[0].id, { force: true });
      await app.reconnect();
      expect(app.server.rows).toEqual([having({ name: 'bolt' })]);
    });
  }

  for (const answer of [{ status: 403 }, { status: 200, json: [{ id: 1, ref: 'other' }] }]) {
    it(`says that it may be doubled if the search gets ${JSON.stringify(answer)}`, async () => {
      const { api, server, faults, reconnect } = await startOffline([], withKey);
      watch(api.add({ name: 'bolt' }));
      server.intercept = ({ method }) =>
        method === 'GET' ? answer : server.log.length === 1 ? { status: 0 } : undefined;
      await reconnect(1);
      expect(faults).toEqual([having({ message: containing('may be made twice') })]);
      expect(server.rows.length).toBe(1);
    });
  }

  it('keeps the new body of a retry, if the earlier one turns out to be made', async () => {
    const { api, server, outbox, reconnect } = await startOffline([], withKey);
    watch(api.add({ name: 'bolt', ref: 'r' }));
    server.intercept = ({ method }, handle) =>
      method === 'GET' ? { status: 500 } : handle() && { status: 0 };
    await reconnect(6);
    server.intercept = undefined;
    outbox.retry(outbox.failed()[0].id, { body: { name: 'nut' } });
    await reconnect();
    expect(outbox.failed()).toEqual([
      having({ body: { name: 'nut', ref: 'r' }, lastError: containing('earlier body') }),
    ]);
    expect(server.rows.length).toBe(1);
  });

  it('gets no key and makes no read without withReadBack(), and dev mode says so', async () => {
    const warn = spyOn(console, 'warn');
    const { api, server, reconnect } = await startOffline([], { ...withKey, features: [] });
    watch(api.add({ name: 'bolt' }));
    await reconnect();
    expect([server.log, server.rows]).toEqual([['POST'], [{ id: 101, name: 'bolt' }]]);
    expect(warn).toHaveBeenCalledWith(containing('withReadBack()'));
    expect(() => widgetService({ clientKey: '' })).toThrowError(/clientKey must be/);
    expect(() => widgetService({ findCreated: 1 })).toThrowError(/findCreated must be/);
  });
});
