import { computed } from '@angular/core';
import { bolt, having, nut, useMockClock, watch } from '../../http/spec-support/widget-app';
import { OutboxApp, startOutboxApp } from '../spec-support/outbox-app';

describe('What the page sees of the queue', () => {
  useMockClock();
  let app: OutboxApp;
  let tempId;
  beforeEach(() => {
    app = startOutboxApp();
    app.store.addMany([bolt, nut]);
    app.connectivity.workOffline(true);
    tempId = watch(app.api.add({ name: 'pin' })).values[0].id;
    watch(app.api.patch(1, { stock: 1 }));
    watch(app.api.patch(tempId, { stock: 2 }));
  });

  it('keeps the objects of the writes and entities that have not changed', async () => {
    const [writes, entities, failed] = [
      app.outbox.pending(),
      app.api.entities(),
      app.outbox.failed(),
    ];
    watch(app.api.remove(2));
    writes.forEach((write, index) => expect(app.outbox.pending()[index]).toBe(write));
    expect(app.outbox.failed()).toBe(failed);

    app.connectivity.workOffline(false);
    await app.respond(201, { id: 3, name: 'pin' });
    expect(app.api.entities()[0]).toBe(entities[0]);
    expect(app.outbox.pending().map(({ entityId }) => entityId)).toEqual([1, 3, 2]);
  });

  it("gives one entity's pending and failed writes, under either of its ids", async () => {
    const methods = computed(() =>
      app.outbox.writesOf(app.api, tempId).map(({ method }) => method),
    );
    expect(methods()).toEqual(['POST', 'PATCH']);
    app.connectivity.workOffline(false);
    await app.respond(201, { id: 3, name: 'pin' });
    await app.respond(204);
    await app.respond(422);
    expect(methods()).toEqual(['PATCH']);
    expect(app.outbox.writesOf(app.api, 3)).toEqual([having({ status: 422 })]);
    expect(app.outbox.writesOf(app.api, 1)).toEqual([]);
  });
});
