import { HttpClient, HttpInterceptorFn } from '@angular/common/http';
import { inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { IS_BACKGROUND, offlineReadsInterceptor, Outbox } from 'ngx-entity-storage';
import { catchError, switchMap, throwError } from 'rxjs';
import { html, Reply } from '../../http/spec-support/replies';
import {
  API,
  bolt,
  having,
  pass,
  startBare,
  useMockClock,
  watch,
} from '../../http/spec-support/widget-app';
import { startOutboxApp } from '../spec-support/outbox-app';
import { connectTo, RestServer, startOffline } from '../spec-support/rest-app';

describe('A write that gets no status', () => {
  useMockClock();
  const containing = jasmine.stringContaining;
  const rethrow =
    (make: (error) => unknown): HttpInterceptorFn =>
    (request, next) =>
      next(request).pipe(catchError((error) => throwError(() => make(error))));

  /** Queues a write that the server never answers, and one behind it. */
  async function start(probeAnswer?: Reply, options = {}) {
    const app = await startOffline([{ ...bolt }], { features: [], recovery: true, ...options });
    watch(app.api.add({ name: 'silent' }));
    watch(app.api.add({ name: 'next' }));
    app.server.intercept = ({ method, body }) => {
      if (method === 'GET') return probeAnswer;
      return body?.name === 'silent' ? { status: 0 } : undefined;
    };
    return app;
  }

  it('fails the fifth time that the server answers a probe, and lets the next one go', async () => {
    const { server, outbox, reconnect } = await start();
    await reconnect(6);
    expect(server.log).toEqual(['POST', ...Array(5).fill(['POST', 'GET']).flat(), 'POST']);
    expect(outbox.failed()).toEqual([
      having({ status: 0, lastError: jasmine.stringMatching(/answers other.*CORS/) }),
    ]);
    expect(server.requests.every(({ context }) => context.get(IS_BACKGROUND))).toBeTrue();
  });

  for (const answer of [{ status: 0 }, { status: 502 }, { status: 500 }, html(200)]) {
    it(`waits without end while the probe gets ${answer.status}`, async () => {
      const { outbox, reconnect } = await start(answer);
      await reconnect(12);
      expect([outbox.pending().length, outbox.paused()]).toEqual([2, false]);
    });
  }

  for (const answer of [{ status: 401 }, { status: 419 }, { ...html(200), redirect: '/login' }]) {
    it(`pauses, however often, if the probe gets ${answer.status}`, async () => {
      const { outbox, reconnect } = await start(answer, {
        outbox: { pauseOn: ({ status }) => status === 419 },
      });
      for (let count = 0; count < 8; count++) {
        void outbox.flush();
        await reconnect(1);
      }
      expect([outbox.pending().length, outbox.paused()]).toEqual([2, true]);
    });
  }

  it('is not probed under the mock unless the spec asks for it, nor while the browser is offline', async () => {
    const plain = await start(undefined, { recovery: false });
    await plain.reconnect(8);
    expect(plain.server.log).toEqual(Array(9).fill('POST'));

    const offline = await start(undefined, {
      interceptors: [rethrow(() => new Error('No token'))],
    });
    spyOnProperty(navigator, 'onLine').and.returnValue(false);
    await offline.reconnect(8);
    expect(offline.server.log).toEqual(Array(9).fill('POST'));
    expect([offline.outbox.pending()[0].lastError, offline.faults]).toEqual(['No token', []]);
  });

  it('waits behind an interceptor that always throws, which is reported once', async () => {
    const { outbox, faults, reconnect } = await start(
      { status: 0 },
      { interceptors: [rethrow(() => new Error('Oops'))] },
    );
    await reconnect(9);
    expect(outbox.pending().length).toBe(2);
    expect(faults).toEqual([having({ message: containing('interceptor keeps throwing (Oops)') })]);
  });

  it('probes what its service has read, and an action what was last read on its origin', async () => {
    const { api, server, outbox, reconnect } = await startOffline([], {
      features: [],
      recovery: true,
    });
    await reconnect();
    watch(api.getAll({ params: { q: 'a&b' } }));
    await reconnect();
    server.intercept = ({ method }) => (method === 'GET' ? undefined : { status: 0 });
    watch(outbox.send({ method: 'POST', url: '/api/photos' }));
    watch(api.add({}));
    watch(outbox.send({ method: 'POST', url: 'https://other.example/photos' }));
    await reconnect(20);
    expect(new Set(server.log.filter((line) => line.startsWith('GET')))).toEqual(
      new Set(['GET ?q=a%26b']),
    );
    expect([outbox.failed().length, outbox.pending().length]).toEqual([2, 1]);
  });

  it('probes for an action what the application has read through offlineReadsInterceptor', async () => {
    const interceptors = [offlineReadsInterceptor({ match: () => true })];
    const app = connectTo(new RestServer([]), { features: [], interceptors, recovery: true });
    watch(TestBed.inject(HttpClient).get(API));
    await app.serve();
    app.server.intercept = ({ method }) => (method === 'GET' ? undefined : { status: 0 });
    watch(app.outbox.send({ method: 'POST', url: '/api/photos' }));
    await app.reconnect(6);
    expect(app.outbox.failed().length).toBe(1);
  });

  for (const [idempotencyKey, rows] of [
    [undefined, 2],
    [true, 0],
  ] as const) {
    it(`makes ${rows} rows where another origin refuses the key, and idempotencyKey is ${idempotencyKey}`, async () => {
      const warn = spyOn(console, 'warn');
      const { api, server, reconnect } = await startOffline([], {
        features: [],
        recovery: true,
        outbox: { idempotencyKey },
      });
      server.intercept = ({ headers, url }, handle) =>
        headers.has('Idempotency-Key')
          ? { status: 0 }
          : { ...handle(), rewritten: `https://api.example${url}` };
      watch(api.add({ name: 'a' }));
      watch(api.add({ name: 'b' }));
      await reconnect(1);
      expect(server.rows.length).toBe(rows);
      expect(warn.calls.allArgs()).toEqual(
        rows ? [[containing('Access-Control-Allow-Headers')]] : [],
      );
    });
  }

  it('gets more time for a large body, and after each timeout', async () => {
    const { outbox, requests } = startOutboxApp();
    watch(outbox.send({ method: 'POST', url: API, body: new Blob([new Uint8Array(2_000_000)]) }));
    for (const limit of [400_000, 800_000]) {
      const [request] = await requests();
      await pass(limit - 1);
      expect(request.cancelled).toBeFalse();
      await pass(1);
      expect(request.cancelled).toBeTrue();
      await pass(3000);
    }
  });

  it('lets the caller of send choose the timeout', async () => {
    const { outbox, requests } = startOutboxApp();
    const sent = watch(outbox.send({ method: 'POST', url: API, timeout: 60_000 }));
    const [request] = await requests();
    expect(request.request.context.get(IS_BACKGROUND)).toBeFalse();
    await pass(59_000);
    expect(sent.done).toBeFalse();
    await pass(1_700_000);
    expect([sent.done, request.cancelled]).toEqual([true, false]);
    expect(watch(outbox.send({ method: 'POST', url: API, timeout: -1 })).error).toEqual(
      having({ code: 'invalid' }),
    );
  });

  describe('since an interceptor throws', () => {
    const cyclic = { status: 422, self: {} };
    cyclic.self = cyclic;
    const queueBehind = async (thrown: unknown) => {
      const app = await startOffline([], { features: [], interceptors: [rethrow(() => thrown)] });
      watch(app.api.add({ name: 'a' }));
      app.server.intercept = () => ({ status: 400 });
      await app.reconnect();
      return app.outbox;
    };

    for (const thrown of [
      { status: 400, error: { error: 'invalid_grant' } },
      { status: 400, error: 'invalid_grant' },
      { error: 'invalid_grant' },
    ]) {
      it(`pauses on ${JSON.stringify(thrown)}`, async () => {
        expect((await queueBehind(thrown)).paused()).toBeTrue();
      });
    }

    it('does not take the 404 of a sign-in page for that of a delete', async () => {
      const interceptors = [rethrow(({ status }) => ({ status }))];
      const app = await startOffline([{ ...bolt }], { features: [], interceptors, recovery: true });
      watch(app.api.remove(1));
      app.server.intercept = ({ method }) => ({
        ...html(method === 'GET' ? 200 : 404),
        redirect: '/login',
      });
      await app.reconnect();
      expect(app.outbox.pending().length).toBe(1);

      app.server.intercept = undefined;
      app.server.rows = [];
      void app.outbox.flush();
      await app.reconnect();
      expect([...app.outbox.pending(), ...app.outbox.failed()]).toEqual([]);
    });

    it('is not sent in a loop by the successes of what an interceptor reads for it', async () => {
      const readsFirst = (request, next) =>
        request.method === 'GET'
          ? next(request)
          : inject(HttpClient)
              .get(API)
              .pipe(switchMap(() => next(request)));
      const interceptors = [readsFirst, offlineReadsInterceptor({ match: () => true })];
      const app = await startOffline([{ ...bolt }], { features: [], interceptors, recovery: true });
      watch(app.api.remove(1));
      app.server.intercept = ({ method }) =>
        method === 'DELETE' && app.server.log.length < 100 ? { status: 401 } : undefined;
      await app.reconnect();
      expect([app.outbox.paused(), app.outbox.pending()[0]?.attempts]).toEqual([true, 6]);
    });

    it('has a readable error, and what was thrown as its response', async () => {
      const thrown = { errors: { name: ['is taken'] }, status: 422 };
      expect((await queueBehind(thrown)).failed()).toEqual([
        having({ status: 422, response: thrown, lastError: containing('is taken') }),
      ]);
      expect((await queueBehind(cyclic)).failed()).toEqual([
        having({ response: null, lastError: containing('no message') }),
      ]);
      expect((await queueBehind('Nope')).pending()).toEqual([having({ lastError: 'Nope' })]);
    });
  });
});

describe('Injecting Outbox without withOutbox()', () => {
  it('says what to add, and gives null where it is optional', () => {
    startBare();
    expect(() => TestBed.inject(Outbox)).toThrowError(/add provideLocalStorage\(withOutbox\(\)\)/);
    expect(TestBed.inject(Outbox, null)).toBeNull();
  });
});
