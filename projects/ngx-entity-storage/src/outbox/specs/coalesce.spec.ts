import { HttpErrorResponse } from '@angular/common/http';
import { reply } from '../../http/spec-support/replies';
import {
  having,
  settle,
  useMockClock,
  watch,
  widgetService,
} from '../../http/spec-support/widget-app';
import { startOffline } from '../spec-support/rest-app';

describe('With coalesce, the outbox', () => {
  useMockClock();
  const note = { id: 1, title: 'a', text: '' };
  const start = (api = {}) =>
    startOffline([{ ...note, ...('versionKey' in api && { v: 1 }) }, { id: 2 }], {
      api: { coalesce: true, ...api },
      features: [],
    });

  for (const api of [{}, { versionKey: 'v' }]) {
    it(`keeps 300 autosaves of 50 kB in the room of one, with ${JSON.stringify(api)}`, async () => {
      const app = await start(api);
      for (let count = 0; count < 300; count++) {
        const saved = watch(
          app.api.update({ ...app.api.entities()[0], text: `${count}`.padEnd(50_000) }),
        );
        await settle();
        expect(saved.error).toBeUndefined();
      }
      expect(app.monitor.usedBytes()).toBeLessThan(110_000);
      await app.reconnect();
      expect(app.server.log).toEqual(['PUT /1']);
      expect(`${app.server.rows[0].text}`.trim()).toBe('299');
    });
  }

  it('folds behind a request that is on its way, and bases the result on its answer', async () => {
    const { api, server, outbox, requests, reconnect } = await start({ versionKey: 'v' });
    await reconnect();
    watch(api.patch(1, { text: 'one' }));
    const [first] = await requests();
    const callers = ['two', 'three', 'four'].map((text) => watch(api.patch(1, { text })));
    await settle();
    expect(outbox.pending().map(({ body }) => body)).toEqual([{ text: 'one' }, { text: 'four' }]);

    reply(first, server.answer(first.request));
    await reconnect();
    watch(api.patch(1, { title: 'b' }));
    await reconnect();
    expect(server.rows[0]).toEqual({ id: 1, title: 'b', text: 'four', v: 4 });
    expect(callers.map(({ values }) => values)).toEqual(
      callers.map(() => [{ ...note, text: 'four', v: 3 }]),
    );
  });

  it('folds edits into their create, through toBody', async () => {
    const { api, server, reconnect } = await start({
      toBody: (body) => ({ ...body, via: 'toBody' }),
    });
    const [made] = watch(api.add({ title: 'new' })).values;
    watch(api.update({ ...made, text: 'one' }));
    watch(api.patch(made.id as string, { title: 'newer' }));
    await reconnect();
    expect(server.requests.map(({ method, body }) => [method, body])).toEqual([
      ['POST', { title: 'newer', text: 'one', via: 'toBody' }],
    ]);
  });

  it('leaves apart what is no neighbour, has left, or might lose a nested field', async () => {
    const { api, server, reconnect } = await start();
    watch(api.patch(1, { text: 'one' }));
    server.intercept = () => (server.log.length === 1 ? { status: 503 } : undefined);
    await reconnect();
    watch(api.patch(1, { text: 'two' }));
    watch(api.patch(2, { size: { w: 1 } }));
    watch(api.patch(2, { size: { h: 1 } }));
    watch(api.patch(1, { text: 'three' }));
    watch(api.remove(1));
    watch(widgetService().api.patch(2, { name: 'plain' }));
    await reconnect(1);
    expect(server.log.length).toBe(8);
  });

  it('keeps a refused result in failed, even while a caller waits', async () => {
    const { api, server, outbox, connectivity, reconnect } = await start();
    watch(api.patch(1, { title: 'acknowledged' }));
    connectivity.workOffline(false);
    const caller = watch(api.patch(1, { text: 'bad' }));
    server.intercept = () => ({ status: 422 });
    await reconnect();
    expect(caller.error).toBeInstanceOf(HttpErrorResponse);
    expect(outbox.failed()).toEqual([having({ body: { title: 'acknowledged', text: 'bad' } })]);
  });

  it('does not fold a write that was discarded, or one that finds no room', async () => {
    const { api, server, outbox, mock, reconnect } = await start();
    watch(api.patch(1, { title: 'b' }));
    watch(api.patch(1, { text: 'dropped' }));
    outbox.discard(outbox.pending()[1].id);
    await settle();
    watch(api.patch(1, { text: 'kept'.repeat(100) }));
    mock.fill();
    await settle();
    expect(outbox.pending().length).toBe(2);
    await reconnect();
    expect(server.rows[0]).toEqual({ id: 1, title: 'b', text: 'kept'.repeat(100) });
  });

  it("keeps each field's earliest value for read-back", async () => {
    const { api, server, outbox, reconnect } = await startOffline([note], {
      api: { coalesce: true },
    });
    watch(api.patch(1, { text: 'one' }));
    watch(api.update({ ...api.entities()[0], text: 'two', title: 'b' }));
    server.edit(1, { text: 'theirs' });
    await reconnect();
    expect(outbox.failed()).toEqual([
      having({ conflicts: [{ field: 'text', was: '', mine: 'two', theirs: 'theirs' }] }),
    ]);
  });
});
