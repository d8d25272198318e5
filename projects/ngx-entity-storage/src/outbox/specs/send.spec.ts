import { PLATFORM_ID, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { withNamespace } from 'ngx-entity-storage';
import { html, reply } from '../../http/spec-support/replies';
import { API, bolt, having, settle, useMockClock, watch } from '../../http/spec-support/widget-app';
import { OUTBOX_TABLES } from '../database/outbox-tables';
import { OutboxApp, startOutbox, startOutboxApp } from '../spec-support/outbox-app';

describe('Outbox.send', () => {
  useMockClock();
  let app: OutboxApp;
  beforeEach(() => {
    app = startOutboxApp({ features: [withNamespace('ann')] });
    app.store.add(bolt);
  });

  const url = `${API}/1/approve`;
  const approve = (id: number | string = 1) =>
    app.outbox.send({
      method: 'POST',
      url: `${API}/${id}/approve`,
      body: { by: 'ann' },
      entity: { api: app.api, id, changes: { stock: 9 } },
    });

  it("sends nothing until it is subscribed to, and emits the answer's body", async () => {
    const request = app.outbox.send({ method: 'PUT', url, body: [1], headers: { Prefer: 'a' } });
    expect(await app.requests()).toEqual([]);
    const seen = watch(request);
    expect(app.outbox.pending()).toEqual([having({ url, body: [1], entityId: '' })]);
    const [sent] = await app.requests();
    expect([sent.request.body, sent.request.headers.get('Prefer')]).toEqual([[1], 'a']);
    sent.flush({ id: 1, ok: true });
    await settle();
    expect([seen.values, app.outbox.pending(), app.store.getAll()]).toEqual([
      [{ id: 1, ok: true }],
      [],
      [bolt],
    ]);
    expect(JSON.stringify(app.mock.snapshot())).not.toContain('outbox');
  });

  it('shows its changes while it is pending, and keeps them once it is accepted', async () => {
    const seen = watch(approve());
    await app.respond(503);
    expect([seen.values, app.api.entities()]).toEqual([[undefined], [{ ...bolt, stock: 9 }]]);
    expect(app.outbox.writesOf(app.api, '1')).toEqual([having({ url, body: { by: 'ann' } })]);
    void app.outbox.flush();
    await app.respond(201, { id: 1, name: 'an audit record' });
    expect(app.store.getAll()).toEqual([{ ...bolt, stock: 9 }]);
    expect(app.outbox.writesOf(app.api, 1)).toEqual([]);
  });

  it('takes the entity in its answer over its own changes', async () => {
    watch(approve());
    await app.respond(200, { ...bolt, stock: 4 });
    expect(app.store.getAll()).toEqual([{ ...bolt, stock: 4 }]);
  });

  it('rolls them back on a rejection, which its caller gets', async () => {
    const seen = watch(approve());
    await app.respond(403);
    expect([seen.error, app.api.entities()]).toEqual([having({ status: 403 }), [bolt]]);
  });

  it('keeps its place and gets the real id, after a restart with no service', async () => {
    app.connectivity.workOffline(true);
    const { id } = watch(app.api.add({ name: 'nut' })).values[0];
    watch(approve(id));
    watch(app.api.remove(1));
    const bare = startOutbox({ seed: app.mock.snapshot(), features: [withNamespace('ann')] });
    await bare.respond(201, { id: 2, name: 'nut' });
    expect((await bare.respond(204)).url).toBe(`${API}/2/approve`);
    expect((await bare.respond(204)).method).toBe('DELETE');
    app = startOutboxApp({ seed: bare.mock.snapshot(), features: [withNamespace('ann')] });
    await settle();
    expect(app.store.getAll()).toEqual([{ id: 2, name: 'nut', stock: 9 }]);
  });

  it('passes on the version that it leaves', async () => {
    app = startOutboxApp({ api: { versionKey: 'parent' } });
    app.store.add({ ...bolt, parent: 1 });
    watch(approve());
    watch(app.api.patch(1, { name: 'b' }));
    expect((await app.respond(200, { ...bolt, stock: 9, parent: 2 })).body).toEqual({ by: 'ann' });
    expect((await app.respond(204)).body).toEqual({ name: 'b', parent: 2 });
  });

  for (const [redirect, pending] of [
    ['/thanks', 0],
    [`${API}/1`, 0],
    ['/users/sign_in', 1],
    [undefined, 1],
  ] as const) {
    it(`leaves ${pending} pending after a page from ${redirect ?? 'its own URL'}`, async () => {
      watch(approve());
      reply((await app.requests())[0], { ...html(200), redirect });
      await settle();
      expect([app.outbox.pending().length, app.outbox.failed()]).toEqual([pending, []]);
      expect(app.outbox.paused()).toBe(redirect === '/users/sign_in');
    });
  }

  it('refuses what it could not send, and queues nothing', () => {
    const good = { method: 'POST', url };
    for (const bad of [
      { method: 'GET' },
      { url: '' },
      { body: { when: new Map() } },
      { body: new URLSearchParams('a=b') },
      { headers: { Authorization: 'x' } },
      { entity: { api: {}, id: 1 } },
      { entity: { api: app.api, id: NaN } },
    ]) {
      const { error } = watch(app.outbox.send({ ...good, ...bad } as never));
      expect(error)
        .withContext(Object.keys(bad)[0])
        .toEqual(having({ code: 'invalid' }));
    }
    expect(app.outbox.pending()).toEqual([]);
  });

  it('sends directly on the server, and with no room', async () => {
    app.mock.fill();
    const direct = watch(approve());
    await app.respond(200, 'ok');
    expect([direct.values, app.api.entities()]).toEqual([['ok'], [{ ...bolt, stock: 9 }]]);

    app = startOutboxApp({ providers: [{ provide: PLATFORM_ID, useValue: 'server' }] });
    const seen = watch(app.outbox.send({ method: 'DELETE', url }));
    await app.respond(503);
    expect(seen.error).toEqual(having({ status: 503 }));
  });

  describe('with a file', () => {
    const photo = new File(['bytes'], 'bolt.png', { type: 'image/png' });
    const files = () => TestBed.inject(OUTBOX_TABLES).files;
    const countFiles = async () => (await settle(), await files().prune(() => false)).length;
    const upload = (body: unknown = photo) => watch(app.outbox.send({ method: 'POST', url, body }));
    beforeEach(() => app.connectivity.workOffline(true));

    it('acknowledges it once it is stored, ahead of later writes, and sends it whole', async () => {
      const { id } = watch(app.api.add({ name: 'nut' })).values[0];
      const form = new FormData();
      form.append('widget', `${id}`);
      form.append('photo', photo);
      const seen = upload(form);
      watch(app.api.remove(1));
      expect(seen.done).toBeFalse();
      expect([await countFiles(), seen.done]).toEqual([1, true]);

      app.connectivity.workOffline(false);
      await app.respond(201, { id: 2, name: 'nut' });
      const { body } = await app.respond(204);
      const sent = body.get('photo');
      expect([body.get('widget'), sent.name, sent.type, await sent.text()]).toEqual([
        '2',
        'bolt.png',
        'image/png',
        'bytes',
      ]);
      expect((await app.respond(204)).method).toBe('DELETE');
      expect(await countFiles()).toBe(0);
    });

    it('removes it with its write, and not before', async () => {
      upload();
      upload();
      await settle();
      app.monitor.clearNamespace('ann');
      expect(await countFiles()).toBe(2);
      app.outbox.discard(app.outbox.pending()[0].id);
      expect(await countFiles()).toBe(1);
      app.monitor.clearNamespace('ann', { pending: true });
      expect(await countFiles()).toBe(0);
    });

    it('fails the call if it cannot be stored, and lets later writes go on', async () => {
      spyOn(files(), 'putAll').and.rejectWith(new DOMException('full', 'QuotaExceededError'));
      const seen = upload();
      watch(app.api.remove(1));
      await settle();
      expect(seen.error).toEqual(having({ code: 'quota' }));
      expect(app.outbox.pending()).toEqual([having({ method: 'DELETE' })]);
    });

    it('fails the write if it is lost, and sends nothing', async () => {
      upload();
      await settle();
      await files().prune(() => true);
      app.connectivity.workOffline(false);
      expect(await app.requests()).toEqual([]);
      expect(app.outbox.failed()).toEqual([
        having({ lastError: jasmine.stringContaining('file is lost') }),
      ]);
    });

    it('does not queue it for the next user', async () => {
      const user = signal('ann');
      app = startOutboxApp({ features: [withNamespace(user)] });
      const seen = upload();
      user.set('bob');
      expect([await countFiles(), app.outbox.pending(), seen.error]).toEqual([
        0,
        [],
        having({ code: 'invalid' }),
      ]);
    });
  });
});
