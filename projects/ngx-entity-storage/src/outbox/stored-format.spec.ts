import { API, bolt, having, settle, useMockClock, watch } from '../http/spec-support/widget-app';
import { FORMAT_1 } from './spec-support/format-1';
import { startOutboxApp } from './spec-support/outbox-app';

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
