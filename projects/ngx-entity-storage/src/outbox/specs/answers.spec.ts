import { HttpErrorResponse } from '@angular/common/http';
import { html, reply } from '../../http/spec-support/replies';
import {
  API,
  bolt,
  having,
  pass,
  settle,
  startApp,
  useMockClock,
  watch,
} from '../../http/spec-support/widget-app';
import { ANSWER_CASES } from '../spec-support/answer-cases';
import { OutboxApp, startOutboxApp } from '../spec-support/outbox-app';

const edited = { ...bolt, name: 'edited' };
const CALLS = {
  add: (api) => api.add({ name: 'nut' }),
  update: (api) => api.update(edited),
  patch: (api) => api.patch(1, { name: 'edited' }),
  remove: (api) => api.remove(1),
};

function queue(app: OutboxApp, ...writes) {
  app.connectivity.workOffline(true);
  const results = writes.map((write) => watch<{ id: string }>(write).values[0]);
  app.connectivity.workOffline(false);
  return results;
}

for (const backend of ['xhr', 'fetch'] as const) {
  describe(`On ${backend}, the answer to a write`, () => {
    useMockClock();

    for (const [name, call, given, meaning, more = {}] of ANSWER_CASES) {
      if (more.only && more.only !== backend) continue;
      const created = more.createdId ? [{ id: more.createdId, name: 'nut' }] : [];
      const after = { add: [bolt, ...created], update: [edited], patch: [edited], remove: [] };
      const stored = meaning === 'done' ? after[call] : [bolt];

      it(`means ${meaning}, with the outbox and without: ${call} gets ${name}`, async () => {
        const direct = startApp();
        direct.store.add(bolt);
        const seen = watch(CALLS[call](direct.api));
        reply(
          direct.http.expectOne(() => true),
          given,
          backend,
        );
        expect(seen.done).toBe(meaning === 'done');
        expect(seen.error instanceof HttpErrorResponse).toBe(meaning !== 'done');
        expect(direct.store.getAll()).toEqual(stored);

        const app = startOutboxApp();
        app.store.add(bolt);
        queue(app, CALLS[call](app.api));
        reply((await app.requests())[0], given, backend);
        await settle();
        const { outbox } = app;
        expect(app.store.getAll()).toEqual(stored);
        expect(outbox.failed().length).toBe(['unknown', 'rejected'].includes(meaning) ? 1 : 0);
        expect(outbox.paused()).toBe(['sign-in', 'unauthorized'].includes(meaning));
        expect(outbox.pending().length + outbox.failed().length).toBe(meaning === 'done' ? 0 : 1);

        if (meaning !== 'unknown' && meaning !== 'sign-in') return;
        const [{ url, lastError }] = [...outbox.pending(), ...outbox.failed()];
        expect(lastError).toContain(`${url} was redirected to ${location.origin}${given.redirect}`);
        expect(app.faults.map(String)).toEqual(
          meaning === 'sign-in' ? [jasmine.stringContaining(`${lastError}`)] : [],
        );
      });
    }
  });
}

describe('The outbox, on an answer that proves little,', () => {
  useMockClock();
  let app: OutboxApp;
  beforeEach(() => {
    app = startOutboxApp({ outbox: { pauseOn: ({ status }) => status === 419 } });
    app.store.add(bolt);
  });

  async function answerAndFlush(given, backend?) {
    reply((await app.requests())[0], given, backend);
    await settle();
    void app.outbox.flush();
  }

  it('fails a write at its third redirect to another place', async () => {
    queue(app, app.api.add({ name: 'nut' }));
    for (let count = 0; count < 3; count++)
      await answerAndFlush({ ...html(200), redirect: '/thanks' });
    expect(app.outbox.failed()).toEqual([having({ attempts: 3, status: 200 })]);
    expect(await app.requests()).toEqual([]);
  });

  it('keeps a write whose lost text may be a page, and fails it the fifth time', async () => {
    queue(app, app.api.add({ name: 'nut' }));
    const text = 'Your record has been saved. Thank you very much for your time.';
    for (let count = 0; count < 5; count++) {
      expect(app.outbox.pending().length).toBe(1);
      await answerAndFlush(html(200, text), 'fetch');
    }
    expect(app.outbox.failed().length).toBe(1);
  });

  it('pauses on what pauseOn picks, however often, and then delivers', async () => {
    queue(app, app.api.remove(1), app.api.remove(2));
    for (let count = 0; count < 7; count++) {
      await app.respond(419);
      expect([app.outbox.paused(), app.outbox.pending().length]).toEqual([true, 2]);
      void app.outbox.flush();
    }
    await app.respond(204);
    await app.respond(204);
    expect([app.outbox.pending(), app.outbox.failed()]).toEqual([[], []]);
  });

  it('reports a pauseOn that throws, and keeps the write', async () => {
    app = startOutboxApp({ outbox: { pauseOn: ({ error }) => error.code === 1 } });
    queue(app, app.api.remove(1));
    await app.respond(403);
    expect(app.outbox.failed().length).toBe(1);
    expect(`${app.faults}`).toContain('pauseOn');
  });

  it("measures a date in Retry-After by the server's clock", async () => {
    queue(app, app.api.remove(1));
    const serverTime = (seconds) => new Date(Date.now() + (3600 + seconds) * 1000).toUTCString();
    await app.respond(503, null, { Date: serverTime(0), 'Retry-After': serverTime(30) });
    await pass(29_999);
    expect(await app.requests()).toEqual([]);
    await pass(1);
    expect((await app.requests()).length).toBe(1);
  });

  it("fails the edit that follows a job's receipt", async () => {
    const [{ id }] = queue(app, app.api.add({ name: 'nut' }));
    queue(app, app.api.patch(id, { stock: 1 }));
    await app.respond(202, { id: 1, status: 'queued' });
    expect(await app.requests()).toEqual([]);
    expect(app.outbox.failed()).toEqual([having({ method: 'PATCH', status: 0 })]);
    expect(app.store.getAll()).toEqual([bolt]);
  });

  it('sends a patch to the id that was the whole body of a 201', async () => {
    const [{ id }] = queue(app, app.api.add({ name: 'nut' }));
    queue(app, app.api.patch(id, { stock: 1 }));
    await app.respond(201, 7);
    expect((await app.respond(204)).url).toBe(`${API}/7`);
    expect(app.store.getById(7)).toEqual({ id: 7, name: 'nut', stock: 1 });
  });

  describe('to a create with its own id,', () => {
    const add = () => app.api.add({ id: 'bolt', name: 'mine' });

    it('fails the later writes to that id, also new ones, until the create is retried', async () => {
      queue(app, add(), app.api.remove('bolt'));
      await app.respond(409);
      queue(app, app.api.patch('bolt', { stock: 1 }));
      expect(await app.requests()).toEqual([]);
      expect(app.outbox.failed().map(({ status }) => status)).toEqual([409, 0, 0]);

      for (const { id } of app.outbox.failed()) app.outbox.retry(id);
      await app.respond(201);
      expect((await app.respond(204)).method).toBe('DELETE');
    });

    it('fails them although the caller has taken the rejection away', async () => {
      const [created, removed] = [watch(add()), watch(app.api.remove('bolt'))];
      await app.respond(409);
      expect(await app.requests()).toEqual([]);
      expect([created.error, removed.error]).toEqual([
        having({ status: 409 }),
        having({ code: 'invalid' }),
      ]);
    });

    it('fails them when the create is discarded before it was sent', async () => {
      queue(app, add(), app.api.remove('bolt'));
      app.outbox.discard(app.outbox.pending()[0].id);
      expect(await app.requests()).toEqual([]);
      expect(app.outbox.failed()).toEqual([having({ method: 'DELETE' })]);
    });
  });

  it('spends no try on a return to the tab, and resends a forced create under its key', async () => {
    queue(app, app.api.add({ name: 'nut' }));
    const { key } = await app.respond(0);
    await pass(1000);
    await app.respond(409);
    for (let count = 0; count < 5; count++) {
      window.dispatchEvent(new Event('focus'));
      expect(await app.requests()).toEqual([]);
    }
    for (let count = 0; count < 4; count++) {
      await pass(60_000);
      await app.respond(409);
    }
    app.outbox.retry(app.outbox.failed()[0].id, { force: true });
    expect((await app.respond(201, { id: 2, name: 'nut' })).key).toBe(key);
  });

  it("follows a Location that replaces the draft's id, but not one that is a slug", async () => {
    for (const [Location, id] of [
      [`${API}/101`, 101],
      [`${API}/m8-nut`, 2],
    ] as const) {
      queue(app, app.api.add({ id: 2, name: 'nut' }), app.api.patch(2, { stock: 1 }));
      await app.respond(201, null, { Location });
      expect((await app.respond(204)).url).toBe(`${API}/${id}`);
    }
  });

  it('does not let the attempts of an outage draw out a conflict', async () => {
    queue(app, app.api.patch(1, { stock: 1 }));
    for (const [status, wait] of [
      ...Array(8).fill([0, 60]),
      [409, 2],
      [409, 4],
      [409, 8],
      [409, 16],
      [409, 0],
    ]) {
      await app.respond(status);
      await pass(wait * 1000);
    }
    expect(app.outbox.failed().length).toBe(1);
  });

  it('moves a row whose new id is confirmed, with the writes that follow', async () => {
    queue(app, app.api.patch(1, { id: 'm8' }), app.api.patch(1, { stock: 2 }));
    await app.respond(200, { id: 'm8', name: 'bolt' });
    expect((await app.respond(204)).url).toBe(`${API}/m8`);
    expect(app.store.getAll()).toEqual([{ id: 'm8', name: 'bolt', stock: 2 }]);
  });
});
