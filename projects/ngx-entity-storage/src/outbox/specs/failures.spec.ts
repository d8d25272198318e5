import { HttpErrorResponse } from '@angular/common/http';
import { bolt, having, nut, settle, useMockClock, watch } from '../../http/spec-support/widget-app';
import { OutboxApp, startOutboxApp } from '../spec-support/outbox-app';

describe('The outbox, when things go wrong,', () => {
  useMockClock();
  let app: OutboxApp;
  beforeEach(() => {
    app = startOutboxApp({ api: { conditional: true } });
    app.store.add(bolt);
  });

  /** Queues writes whose callers no longer wait. */
  function queue(...writes) {
    app.connectivity.workOffline(true);
    writes.forEach(watch);
    app.connectivity.workOffline(false);
  }
  const failedId = () => app.outbox.failed()[0].id;

  it('gives a rejection to a caller that still waits, and discards the write', async () => {
    const seen = watch(app.api.patch(1, { stock: -1 }));
    await app.respond(422, { why: 'negative' });
    expect(seen.error).toEqual(jasmine.any(HttpErrorResponse));
    expect(seen.error).toEqual(having({ status: 422, error: { why: 'negative' } }));
    expect(app.events.map(({ type }) => type)).toEqual(['queued', 'failed']);
    expect([app.outbox.failed(), app.outbox.pending(), app.api.entities()]).toEqual([
      [],
      [],
      [bolt],
    ]);
  });

  it('keeps a rejection that nobody waits for, through a restart', async () => {
    queue(app.api.patch(1, { stock: -1 }), app.api.remove(7));
    await app.respond(404, 'gone');
    await app.respond(404);
    app = startOutboxApp({ seed: app.mock.snapshot() });
    expect(app.outbox.failed()).toEqual([
      having({
        method: 'PATCH',
        body: { stock: -1 },
        reason: 'rejected',
        status: 404,
        response: 'gone',
      }),
    ]);
    expect(await app.requests()).toEqual([]);
    app.outbox.discard(failedId());
    expect(app.outbox.failed()).toEqual([]);
  });

  it('retries with a new body under a new key, ahead of later writes', async () => {
    queue(app.api.patch(1, { stock: -1 }));
    const first = await app.respond(422);
    app.connectivity.workOffline(true);
    watch(app.api.remove(2));
    app.outbox.retry(failedId(), { body: { stock: 1 } });
    expect(app.api.entities()).toEqual([{ ...bolt, stock: 1 }]);
    app.connectivity.workOffline(false);
    const second = await app.respond(204);
    expect(second.body).toEqual({ stock: 1 });
    expect(second.key).not.toBe(first.key);
  });

  it('keeps the key for an unchanged retry, only if the server may have acted', async () => {
    for (const [status, sameKey] of [
      [409, true],
      [403, false],
    ] as const) {
      queue(app.api.remove(1));
      const { key } = await app.respond(status);
      app.outbox.retry(failedId());
      expect((await app.respond(204)).key === key).toBe(sameKey);
    }
  });

  it('keeps the key for an unchanged retry, if the answer to an earlier attempt was lost', async () => {
    queue(app.api.add({ name: 'nut' }));
    const { key } = await app.respond(0);
    void app.outbox.flush();
    await app.respond(403);
    app.outbox.retry(failedId());
    expect((await app.respond(201, nut)).key).toBe(key);
  });

  it('refuses a body that it would lose, and ignores an unknown id', async () => {
    queue(app.api.patch(1, {}));
    const [{ id }] = app.outbox.pending();
    expect(() => app.outbox.retry(id, { body: {} })).toThrow(having({ code: 'invalid' }));
    await app.respond(422);
    expect(() => app.outbox.retry(id, { body: { stock: NaN } })).toThrowError(/stock/);
    app.outbox.retry('unknown');
    app.outbox.discard('unknown');
    expect(app.outbox.failed().length).toBe(1);
  });

  it('rolls the view back on discard, also on full storage', async () => {
    app.connectivity.workOffline(true);
    watch(app.api.patch(1, { stock: 1 }));
    watch(app.api.add({ name: 'nut' }));
    app.outbox.discard(app.outbox.pending()[1].id);
    expect(app.api.entities()).toEqual([{ ...bolt, stock: 1 }]);
    await settle();
    app.mock.fill();
    app.outbox.discard(app.outbox.pending()[0].id);
    expect(app.api.entities()).toEqual([bolt]);
    app.connectivity.workOffline(false);
    expect(await app.requests()).toEqual([]);
  });

  describe('with conditional: true', () => {
    const load = (etag: string, entity = bolt) =>
      watch(app.api.getById(1)) && app.respond(200, entity, { ETag: etag });

    it("advances If-Match by a write's own predecessors, never by a refetch", async () => {
      await load('"v1"');
      app = startOutboxApp({ seed: app.mock.snapshot(), api: { conditional: true } });
      queue(app.api.patch(1, { stock: 1 }), app.api.patch(1, { stock: 2 }));
      expect((await app.respond(503)).ifMatch).toBe('"v1"');
      await load('"v9"', { ...bolt, name: 'theirs' });
      void app.outbox.flush();
      expect((await app.respond(204, null, { ETag: '"v2"' })).ifMatch).toBe('"v1"');
      expect((await app.respond(204, null, { ETag: '"v3"' })).ifMatch).toBe('"v2"');
      watch(app.api.remove(1));
      expect((await app.respond(204)).ifMatch).toBe('"v3"');
    });

    it('makes a conflict of 412, and resends without the header on force', async () => {
      await load('"v1"');
      queue(app.api.patch(1, { stock: 1 }), app.api.patch(1, { stock: 2 }));
      const { key } = await app.respond(412);
      expect((await app.respond(412)).ifMatch).toBe('"v1"');
      expect(app.outbox.failed().map(({ reason }) => reason)).toEqual(['conflict', 'conflict']);
      app.outbox.retry(failedId(), { force: true });
      app.outbox.retry(failedId());
      const forced = await app.respond(204, null, { ETag: '"v5"' });
      expect([forced.ifMatch, forced.key === key]).toEqual([null, false]);
      expect((await app.respond(204)).ifMatch).toBe('"v5"');
    });

    it('is unconditional after a weak ETag, or a newer row from a list', async () => {
      await load('W/"v1"');
      watch(app.api.patch(1, {}));
      expect((await app.respond(204)).ifMatch).toBeNull();
      await load('"v2"');
      watch(app.api.getAll());
      await app.respond(200, [{ ...bolt, name: 'newer' }], { ETag: '"list"' });
      watch(app.api.patch(1, {}));
      expect((await app.respond(204)).ifMatch).toBeNull();
    });

    it('forgets the ETag of an entity that has left the list', async () => {
      await load('"v1"');
      watch(app.api.getAll());
      await app.respond(200, []);
      expect(JSON.stringify(app.mock.snapshot())).not.toContain('v1');
    });
  });

  describe('with no room', () => {
    it('sends directly if nothing is ahead, one write after another', async () => {
      app.mock.fill();
      const [first, second] = [watch(app.api.add({ name: 'nut' })), watch(app.api.remove(1))];
      expect(await app.respond(201, nut)).toEqual(
        having({ body: { name: 'nut' }, key: jasmine.any(String) }),
      );
      await app.respond(503);
      expect([first.values, second.error]).toEqual([[nut], having({ status: 503 })]);
      expect(app.outbox.pending()).toEqual([]);
    });

    it("errors with 'quota' behind a queued write, and still delivers that", async () => {
      queue(app.api.add({ name: 'nut' }));
      app.mock.fill();
      expect(watch(app.api.remove(1)).error).toEqual(having({ code: 'quota' }));
      await app.respond(503);
      void app.outbox.flush();
      await app.respond(201, nut);
      expect([app.outbox.pending(), app.store.getAll()]).toEqual([[], [bolt, nut]]);
      expect(await app.requests()).toEqual([]);
    });

    it("errors with 'quota' while working offline, since the write cannot go directly", () => {
      app.connectivity.workOffline(true);
      app.mock.fill();
      expect(watch(app.api.remove(1)).error).toEqual(having({ code: 'quota' }));
      expect(app.api.entities()).toEqual([bolt]);
    });

    it('never acknowledges a write that only the memory fallback would hold', async () => {
      app = startOutboxApp({ scenario: 'blocked' });
      const seen = watch(app.api.add({ name: 'nut' }));
      await app.respond(0);
      expect([seen.values, seen.error]).toEqual([[], having({ status: 0 })]);
    });
  });
});
