import { ApplicationRef, PLATFORM_ID, provideAppInitializer, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { SESSION_STORAGE, withNamespace } from 'ngx-entity-storage';
import {
  answer,
  API,
  bolt,
  having,
  nut,
  pass,
  settle,
  useMockClock,
  watch,
  widgetService,
} from '../../http/spec-support/widget-app';
import { OutboxApp, startOutbox, startOutboxApp } from '../spec-support/outbox-app';

describe('The outbox', () => {
  useMockClock();
  let app: OutboxApp;
  beforeEach(() => {
    app = startOutboxApp();
    app.store.add(bolt);
  });
  const stored = () => Object.values(app.mock.snapshot()).join();

  it('stores a write before it is sent, and removes it once it is accepted', async () => {
    const seen = watch(app.api.patch(1, { name: 'unsent' }));
    expect(stored()).toContain('unsent');
    expect(app.outbox.pending()).toEqual([
      having({
        method: 'PATCH',
        url: `${API}/1`,
        body: { name: 'unsent' },
        attempts: 0,
        lastError: null,
      }),
    ]);
    expect(seen.values).toEqual([]);

    const accepted = { id: 1, name: 'from the server' };
    await app.respond(200, accepted);
    expect(seen).toEqual(having({ values: [accepted], done: true }));
    expect(app.mock.snapshot()).toEqual({ widgets: JSON.stringify([accepted]) });
    expect(app.outbox.pending()).toEqual([]);
    expect(app.events.map(({ type }) => type)).toEqual(['queued', 'sent']);
  });

  it('sends one write at a time, in order, and merges none', async () => {
    for (const stock of [1, 2, 3]) watch(app.api.patch(1, { stock }));
    for (const stock of [1, 2, 3]) expect((await app.respond(204)).body).toEqual({ stock });
  });

  it('shows pending writes through a refetch and a restart', async () => {
    app.store.add(nut);
    app.connectivity.workOffline(true);
    expect(watch(app.api.patch(1, { stock: 5 })).values).toEqual([{ ...bolt, stock: 5 }]);
    expect(watch(app.api.patch(1, { name: 'b' })).values).toEqual([{ id: 1, name: 'b', stock: 5 }]);
    watch(app.api.remove(2));
    expect(await app.requests()).toEqual([]);

    app = startOutboxApp({ seed: app.mock.snapshot() });
    await app.respond(503);
    const list = watch(app.api.getAll());
    await app.respond(200, [bolt, nut]);
    expect(list.values).toEqual([[{ id: 1, name: 'b', stock: 5 }]]);
    expect(app.api.entities()).toEqual(list.values[0]);
    expect(app.store.getAll()).toEqual([bolt, nut]);
  });

  it('resends after a restart with the same quoted key', async () => {
    watch(app.api.add({ name: 'nut' }));
    const [{ request }] = await app.requests();
    app = startOutboxApp({ seed: app.mock.snapshot() });
    const { key } = await app.respond(201, nut);
    expect(key).toBe(request.headers.get('Idempotency-Key'));
    expect(key).toMatch(/^"[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-8[\da-f]{3}-[\da-f]{12}"$/);
    expect(await app.requests()).toEqual([]);
  });

  it('sends the key to the same origin only, unless it is told otherwise', async () => {
    const keyFor = async (url: string, outbox = {}) => {
      app = startOutboxApp({ api: { url }, outbox });
      watch(app.api.remove(1));
      return !!(await app.respond(204)).key;
    };
    expect(await keyFor(`${location.origin}/widgets`)).toBeTrue();
    expect(await keyFor('//other.test/widgets')).toBeFalse();
    expect(await keyFor('https://other.test/widgets', { idempotencyKey: true })).toBeTrue();
    expect(await keyFor(API, { idempotencyKey: false })).toBeFalse();
  });

  it('drains before a lazy service exists, and keeps the answer for it', async () => {
    app.connectivity.workOffline(true);
    watch(app.api.add({ name: 'nut' }));
    const bare = startOutbox({ seed: app.mock.snapshot() });
    await bare.respond(201, nut);
    expect(bare.outbox.pending()).toEqual([]);

    app = startOutboxApp({ seed: bare.mock.snapshot() });
    expect(app.api.entities()).toEqual([bolt, nut]);
    expect(await app.requests()).toEqual([]);
    expect(app.store.getAll()).toEqual([bolt, nut]);
  });

  it('waits for the initializers, which may be loading the token', async () => {
    app.connectivity.workOffline(true);
    watch(app.api.remove(1));
    let finish!: (value?: unknown) => void;
    const providers = [provideAppInitializer(() => new Promise((resolve) => (finish = resolve)))];
    app = startOutboxApp({ seed: app.mock.snapshot(), providers });
    expect(await app.requests()).toEqual([]);
    finish();
    expect((await app.requests()).length).toBe(1);
  });

  it('settles every caller within one timeout, and lets the request go on', async () => {
    const callers = [watch(app.api.patch(1, { stock: 1 })), watch(app.api.patch(1, { stock: 2 }))];
    const [request] = await app.requests();
    await pass(9999);
    expect(callers.map(({ done }) => done)).toEqual([false, false]);
    await pass(1);
    expect(callers.map(({ values }) => values[0].stock)).toEqual([1, 2]);
    await pass(289_000);
    expect(request.cancelled).toBeFalse();
    await pass(1000);
    expect(request.cancelled).toBeTrue();
    expect(app.outbox.pending().length).toBe(2);
  });

  it('keeps a write whose caller has unsubscribed, and its rejection too', async () => {
    watch(app.api.remove(1)).stop();
    await app.respond(403);
    expect(app.outbox.failed().length).toBe(1);
  });

  it('is stable while a retry is waiting', async () => {
    watch(app.api.remove(1));
    await app.respond(503);
    await pass(0);
    await expectAsync(TestBed.inject(ApplicationRef).whenStable()).toBeResolved();
  });

  it('stores no header, and sends with the token of the moment', async () => {
    let token = 'secret-1';
    app = startOutboxApp({
      interceptors: [
        (request, next) => next(request.clone({ setHeaders: { Authorization: token } })),
      ],
    });
    watch(app.api.remove(1));
    await app.respond(503);
    expect(stored()).not.toContain('secret');
    token = 'secret-2';
    void app.outbox.flush();
    expect((await app.requests())[0].request.headers.get('Authorization')).toBe('secret-2');
  });

  it('sends directly with queue: false, and on the server', () => {
    for (const options of [
      { api: { queue: false } },
      { providers: [{ provide: PLATFORM_ID, useValue: 'server' }] },
    ]) {
      app = startOutboxApp(options);
      const seen = watch(app.api.add({ name: 'nut' }));
      expect(app.outbox.pending()).toEqual([]);
      answer(app.http.expectOne(API), 503);
      expect(seen.error).toEqual(having({ status: 503 }));
    }
  });

  it('takes the answer into a store in sessionStorage', async () => {
    const { api, store } = widgetService({}, { key: 'session', storage: SESSION_STORAGE });
    watch(api.add({ name: 'nut' }));
    await app.respond(201, nut);
    expect([store.getAll(), app.store.getAll()]).toEqual([[nut], [bolt]]);
  });

  describe('with namespaces', () => {
    const user = signal<string | null>(null);
    const signIn = (name: string | null) => {
      user.set(name);
      TestBed.tick();
    };
    beforeEach(async () => {
      user.set('ann');
      app = startOutboxApp({ features: [withNamespace(user)] });
      watch(app.api.add({ name: 'nut' }));
    });

    it("shows and sends nothing of one user's until that user returns", async () => {
      await app.respond(401);
      for (const other of [null, 'bob']) {
        signIn(other);
        await app.outbox.flush();
        await pass(120_000);
        expect([app.api.entities(), app.outbox.pending(), await app.requests()]).toEqual([
          [],
          [],
          [],
        ]);
        expect(app.outbox.paused()).toBeFalse();
      }
      signIn('ann');
      await app.respond(201, nut);
      expect(app.store.getAll()).toEqual([nut]);
    });

    it('keeps a late answer for the user who asked', async () => {
      await settle();
      signIn('bob');
      await app.respond(201, nut);
      expect(app.api.entities()).toEqual([]);
      signIn('ann');
      expect(await app.requests()).toEqual([]);
      expect(app.store.getAll()).toEqual([nut]);
    });

    it('refuses a write while nobody is known', () => {
      signIn(null);
      expect(watch(app.api.remove(1)).error).toEqual(having({ code: 'unavailable' }));
    });

    it('keeps unsent writes through clearNamespace, but not a late answer', async () => {
      await settle();
      app.monitor.clearNamespace('ann');
      expect(app.outbox.pending().length).toBe(1);
      await app.respond(201, { id: 2, name: 'private' });
      expect(app.outbox.pending()).toEqual([]);
      expect(stored()).not.toContain('private');
    });

    it('drops a late answer for a store in sessionStorage too', async () => {
      const { api, store } = widgetService({}, { key: 'session', storage: SESSION_STORAGE });
      await app.respond(201, nut);
      watch(api.update(bolt));
      await settle();
      app.monitor.clearNamespace('ann');
      await app.respond(204);
      expect(store.getAll()).toEqual([]);
    });

    it('wipes unsent writes when asked, and no answer brings them back', async () => {
      await settle();
      app.monitor.clearNamespace('ann', { pending: true });
      await app.respond(503);
      expect([app.mock.snapshot(), app.outbox.pending()]).toEqual([{}, []]);
    });
  });
});
