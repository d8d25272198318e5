import { throwError } from 'rxjs';
import { bolt, having, pass, useMockClock, watch } from '../../http/spec-support/widget-app';
import { OutboxApp, startOutboxApp } from '../spec-support/outbox-app';

describe('A queued write', () => {
  useMockClock();
  let app: OutboxApp;
  let caller;
  beforeEach(() => {
    app = startOutboxApp();
    app.store.add(bolt);
    caller = watch(app.api.patch(1, { stock: 1 }));
  });

  async function respondEachMinute(times: number, status: number) {
    for (let count = 0; count < times; count++) {
      await app.respond(status);
      await pass(60_000);
    }
  }

  for (const [status, body] of [
    [0],
    [408],
    [429],
    [502],
    [503],
    [504],
    [200, '<html>Log in'],
  ] as const) {
    it(`emits the local entity, and outlasts 25 answers of ${status} under one key`, async () => {
      const keys = new Set();
      for (let count = 0; count < 25; count++) {
        keys.add((await app.respond(status, body)).key);
        expect(caller.values).toEqual([{ ...bolt, stock: 1 }]);
        await pass(60_000);
      }
      expect(app.outbox.pending()).toEqual([
        having({ attempts: 26, lastError: jasmine.any(String) }),
      ]);
      keys.add((await app.respond(204)).key);
      expect(keys.size).toBe(1);
      expect(app.store.getById(1)?.stock).toBe(1);
    });
  }

  it('backs off from 1 s, doubling to 60 s, less up to a quarter', async () => {
    for (const seconds of [1, 2, 4, 8, 16, 32, 60, 60]) {
      await app.respond(503);
      await pass(seconds * 750 - 1);
      expect(await app.requests()).toEqual([]);
      await pass(seconds * 250 + 1);
    }
  });

  for (const form of ['seconds', 'a date']) {
    it(`obeys Retry-After as ${form}, through online, focus and a restart`, async () => {
      const wait = form === 'seconds' ? '120' : new Date(Date.now() + 120_000).toUTCString();
      await app.respond(429, null, { 'Retry-After': wait });
      app = startOutboxApp({ seed: app.mock.snapshot() });
      await pass(119_999);
      for (const type of ['online', 'focus']) window.dispatchEvent(new Event(type));
      expect(await app.requests()).toEqual([]);
      await pass(1);
      expect((await app.requests()).length).toBe(1);
    });
  }

  it('keeps to its timers when the clock is set back', async () => {
    const setBack = () => jasmine.clock().mockDate(new Date(Date.now() - 3_600_000));
    await pass(0);
    setBack();
    await pass(10_000);
    expect(caller.done).toBeTrue();
    await app.respond(503);
    setBack();
    await pass(1000);
    expect((await app.requests()).length).toBe(1);
  });

  it('leaves once, at once, when online and focus fire together', async () => {
    await app.respond(0);
    for (const type of ['online', 'focus']) window.dispatchEvent(new Event(type));
    document.dispatchEvent(new Event('visibilitychange'));
    expect((await app.requests()).length).toBe(1);
  });

  it('leaves on return to the tab, and when working offline ends', async () => {
    await app.respond(503);
    window.dispatchEvent(new Event('focus'));
    await app.respond(503);
    app.connectivity.workOffline(true);
    await app.outbox.flush();
    await pass(120_000);
    expect(await app.requests()).toEqual([]);
    app.connectivity.workOffline(false);
    expect((await app.requests()).length).toBe(1);
  });

  it('settles flush() when the pass ends, with or without success', async () => {
    await app.respond(503);
    const flushed = app.outbox.flush();
    await pass(0);
    await expectAsync(flushed).toBePending();
    await app.respond(503);
    await expectAsync(flushed).already.toBeResolved();
  });

  it('fails after five answers of 500, and lets the next one go', async () => {
    watch(app.api.remove(2));
    await respondEachMinute(3, 503);
    await respondEachMinute(4, 500);
    expect(app.outbox.failed()).toEqual([]);
    await app.respond(500, { why: 'bad payload' });
    expect(app.outbox.failed()).toEqual([
      having({ reason: 'rejected', status: 500, response: { why: 'bad payload' } }),
    ]);
    expect((await app.respond(204)).method).toBe('DELETE');
  });

  it('fails after an interceptor has refused it five times', async () => {
    const interceptors = [() => throwError(() => new Error('refused'))];
    app = startOutboxApp({ seed: app.mock.snapshot(), interceptors });
    for (let count = 0; count < 4; count++) await pass(60_000);
    expect(app.outbox.failed()).toEqual([having({ attempts: 5, lastError: 'refused' })]);
  });

  it('takes 409 to a resend for "still working", a few times', async () => {
    await respondEachMinute(1, 0);
    await respondEachMinute(4, 409);
    expect(app.outbox.failed()).toEqual([]);
    await app.respond(409);
    expect(app.outbox.failed()).toEqual([having({ reason: 'conflict', status: 409 })]);
  });

  describe('that is answered 401', () => {
    beforeEach(() => app.respond(401));

    it('emits the local entity, and pauses the queue', async () => {
      expect(caller.values).toEqual([{ ...bolt, stock: 1 }]);
      expect(watch(app.api.remove(2)).done).toBeTrue();
      window.dispatchEvent(new Event('online'));
      await pass(600_000);
      expect(await app.requests()).toEqual([]);
      expect(app.outbox.paused()).toBeTrue();
    });

    const endings = {
      'flush()': () => void app.outbox.flush(),
      'start-up': () => void (app = startOutboxApp({ seed: app.mock.snapshot() })),
      'any 2xx': () => watch(app.api.getAll()) && app.respond(200, [bolt]),
    };
    for (const [name, end] of Object.entries(endings)) {
      it(`goes on after ${name}`, async () => {
        await end();
        expect((await app.requests()).length).toBe(1);
        expect(app.outbox.paused()).toBeFalse();
      });
    }
  });
});
