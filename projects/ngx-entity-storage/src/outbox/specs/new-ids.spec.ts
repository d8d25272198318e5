import { Component, inject, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { listResource, Outbox, scopedTo } from 'ngx-entity-storage';
import { z } from 'zod';
import {
  API,
  answer,
  having,
  pass,
  settle,
  startApp,
  useMockClock,
  watch,
  widgetService,
} from '../../http/spec-support/widget-app';
import { startOutboxApp } from '../spec-support/outbox-app';

/** Starts with rows that the server gave, and working offline. */
async function start(rows: object[], options = {}) {
  const app = startOutboxApp(options);
  watch(app.api.getAll());
  await app.respond(200, rows);
  app.connectivity.workOffline(true);
  const reconnect = () => app.connectivity.workOffline(false);
  // These entities have whatever fields their case needs.
  return { ...app, api: Object(app.api), reconnect };
}

describe('A slug that the server changes', () => {
  useMockClock();
  const post = { slug: 'old', name: 'Old', text: 'Hi' };
  const renamed = { ...post, slug: 'new', name: 'New' };
  const options = { store: { idKey: 'slug' } };
  const comments = () => widgetService({ url: `${API}/{slug}/comments` }, { key: 'comments' }).api;

  it("is the caller's, and takes the row and its scoped lists along, also without the outbox", () => {
    const { api, http, mock } = startApp(options);
    const list = comments();
    watch(api.getAll());
    answer(http.expectOne(API), 200, [post]);
    watch(scopedTo(list, { slug: 'old' }).getAll());
    answer(http.expectOne(`${API}/old/comments`), 200, [{ id: 1 }]);

    const saved = watch(api.update({ ...post, name: 'New' } as never));
    answer(http.expectOne(`${API}/old`), 200, renamed);
    expect<unknown>([saved.values, api.entities()]).toEqual([[renamed], [renamed]]);
    expect<unknown>(scopedTo(list, { slug: 'new' }).entities()).toEqual([{ id: 1 }]);
    expect(Object.keys(mock.snapshot()).join()).not.toContain('/old/');
  });

  it("is followed by queued writes, children and actions, but not by a person's text", async () => {
    const { api, outbox, respond, reconnect } = await start([post], options);
    watch(api.patch('old', { name: 'New' }));
    watch(scopedTo(comments(), { slug: 'old' }).add({ name: 'old' }));
    watch(outbox.send({ method: 'POST', url: `${API}/old/like`, entity: { api, id: 'old' } }));
    watch(
      outbox.send({
        method: 'POST',
        url: '/api/old?widget=old&q=old',
        body: { widgetSlug: 'old', tag: 'old' },
      }),
    );
    watch(api.remove('old'));
    reconnect();
    await respond(200, renamed);

    expect(await respond(201, { id: 1 })).toEqual(
      having({ url: `${API}/new/comments`, body: { name: 'old' } }),
    );
    expect((await respond(204)).url).toBe(`${API}/new/like`);
    expect(await respond(204)).toEqual(
      having({ url: '/api/old?widget=new&q=old', body: { widgetSlug: 'new', tag: 'old' } }),
    );
    expect((await respond(204)).url).toBe(`${API}/new`);
    expect([api.entities(), outbox.failed()]).toEqual([[], []]);
  });

  it('is followed by an earlier write that had failed, once that is retried', async () => {
    const { api, outbox, respond, reconnect } = await start([post], options);
    watch(api.patch('old', { text: '' }));
    watch(scopedTo(comments(), { slug: 'old' }).add({ name: '' }));
    watch(api.patch('old', { name: 'New' }));
    reconnect();
    await respond(422);
    await respond(422);
    await respond(200, renamed);

    for (const { id } of outbox.failed()) outbox.retry(id);
    expect((await respond(204)).url).toBe(`${API}/new`);
    expect((await respond(201, { id: 1 })).url).toBe(`${API}/new/comments`);
  });

  it('gives an edit that has already left a new key, but not a create', async () => {
    const { api, outbox, respond, reconnect } = await start([post], options);
    watch(api.patch('old', { text: '' }));
    watch(scopedTo(comments(), { slug: 'old' }).add({ name: '' }));
    watch(api.patch('old', { name: 'New' }));
    reconnect();
    const edit = await respond(409);
    const create = await respond(409);
    await respond(200, renamed);

    for (const { id } of outbox.failed()) outbox.retry(id);
    const editAgain = await respond(204);
    expect(editAgain).toEqual(having({ url: `${API}/new`, key: jasmine.any(String) }));
    expect(editAgain.key).not.toBe(edit.key);
    expect(await respond(201, { id: 1 })).toEqual(
      having({ url: `${API}/new/comments`, key: create.key }),
    );
  });

  it('is not followed by the writes to a new entity that takes the old one', async () => {
    const { api, respond, reconnect } = await start([post], options);
    watch(api.patch('old', { name: 'New' }));
    watch(api.add(post));
    watch(scopedTo(comments(), { slug: 'old' }).add({ name: 'First' }));
    reconnect();
    await respond(200, renamed);
    expect((await respond(201, post)).body).toEqual(post);
    expect((await respond(201, { id: 1 })).url).toBe(`${API}/old/comments`);
  });

  it('is still reached by the temporary id that its entity had', async () => {
    const { api, outbox, respond, reconnect } = await start([], options);
    const [{ slug }] = watch<{ slug: string }>(api.add({ name: 'Old', text: 'Hi' })).values;
    watch(api.patch(slug, { name: 'New' }));
    reconnect();
    await respond(201, post);
    await respond(200, renamed);
    expect([outbox.realId(slug), outbox.trackId(api, 'new')]).toEqual(['new', slug]);
    watch(api.remove(slug));
    expect((await respond(204)).url).toBe(`${API}/new`);
  });

  for (const [status, body] of [
    [200, { slug: 'job-1', name: 'New' }],
    [200, { ...renamed, name: 'Other' }],
    [200, { ...renamed, slug: '17' }],
    [202, renamed],
  ] as const) {
    it(`is not read into ${status} ${JSON.stringify(body)}`, async () => {
      const { api, respond, reconnect } = await start([post], options);
      watch(api.patch('old', { name: 'New' }));
      reconnect();
      await respond(status, body);
      expect(api.entities()).toEqual([{ ...post, name: 'New' }]);
    });
  }

  it('puts the deletes of the entity and of its child in failed, if the answer is lost', async () => {
    const { api, outbox, respond, reconnect } = await start([post], options);
    watch(api.patch('old', { name: 'New' }));
    watch(scopedTo(comments(), { slug: 'old' }).remove(1));
    watch(api.remove('old'));
    watch(api.remove('other'));
    reconnect();
    await respond(0);
    await pass(1000);
    for (let count = 0; count < 4; count++) await respond(404);
    expect(outbox.failed().map(({ url }) => url)).toEqual([
      `${API}/old`,
      `${API}/old/comments/1`,
      `${API}/old`,
    ]);
  });

  it('does not let a later delete of the old one pass for done', async () => {
    const { api, respond, reconnect } = await start([post], options);
    watch(api.patch('old', { name: 'New' }));
    reconnect();
    await respond(200, renamed);
    const removal = watch(api.remove('old'));
    await respond(404);
    expect(removal.error).toEqual(having({ status: 404 }));
  });
});

describe('The outbox, about ids and answers,', () => {
  useMockClock();
  const uuid = '0b9f6c1e-1111-4222-8333-444455556666';

  it('fails the writes that name the UUID of a refused create, until it is made', async () => {
    const { api, outbox, respond, requests, reconnect } = await start([]);
    const childId = uuid.replace('0b', '1c');
    watch(api.add({ id: uuid }));
    watch(api.add({ id: childId, parent: { ids: [uuid] } }));
    watch(outbox.send({ method: 'POST', url: `/api/things/${childId}/like` }));
    watch(api.add({ name: `see ${uuid}` }));
    reconnect();
    await respond(422);
    expect((await respond(201, { id: 1 })).body).toEqual({ name: `see ${uuid}` });
    expect(outbox.failed().map(({ status }) => status)).toEqual([422, 0, 0]);

    const late = watch(api.add({ parent: uuid }));
    expect([await requests(), late.error]).toEqual([[], having({ code: 'invalid' })]);
    watch(api.add({ id: uuid, name: 'again' }));
    await respond(201);
    watch(api.add({ parent: uuid }));
    expect((await respond(201, { id: 2 })).body).toEqual({ parent: uuid });
  });

  it("replaces temporary ids in a form's JSON, and in no other text", async () => {
    const { api, outbox, mock, respond, reconnect } = await start([]);
    const [{ id }] = watch<{ id: string }>(api.add({})).values;
    const body = new FormData();
    body.append('meta', `{"big": 9007199254740993, "${id}": ["${id}", "see ${id}"]}`);
    body.append('note', `{see ${id}}`);
    watch(outbox.send({ method: 'POST', url: '/api/photos', body }));
    await settle();
    expect(Object.values(mock.snapshot())).toContain(jasmine.stringMatching(/^\{"format":3,/));
    reconnect();
    await respond(201, { id: 42 });
    const sent = (await respond(201)).body;
    expect([sent.get('meta'), sent.get('note')]).toEqual([
      `{"big": 9007199254740993, "42": [42, "see ${id}"]}`,
      `{see ${id}}`,
    ]);
  });

  for (const id of [z.number().int().positive(), z.uuid()]) {
    it(`gives a row with temporary ids its schema's conversions, for ids of the type ${id.type}`, async () => {
      const schema = z.object({
        id,
        parent: z.number().optional(),
        due: z.coerce.date(),
        tag: z.string().default('none'),
      });
      const { api } = await start([], { store: { schema } });
      const [parent] = watch<{ id: string }>(api.add({ due: new Date(5) })).values;
      watch(api.add({ due: new Date(6), parent: parent.id }));
      expect(api.entities()).toEqual([
        { id: parent.id, due: new Date(5), tag: 'none' },
        { id: jasmine.stringMatching(/^tmp-/), parent: parent.id, due: new Date(6), tag: 'none' },
      ]);
    });
  }

  for (const [status, body, expected] of [
    [
      201,
      { id: 1, name: 'bolt', state: 'approved', v: 2 },
      { name: 'bolt', state: 'approved', v: 2 },
    ],
    [200, { id: 1, v: 2 }, { name: 'bolt', state: 'new', v: 2 }],
    [200, { id: 1, name: 'a.jpg', v: 0 }, { name: 'bolt', state: 'new', v: 1 }],
    [201, { id: 1, name: 'a.jpg', state: 'raw', v: 1 }, { name: 'bolt', state: 'new', v: 1 }],
  ] as const) {
    it(`takes from an action's ${status} ${JSON.stringify(body)} what is the entity's`, async () => {
      const { api, outbox, respond, reconnect } = await start(
        [{ id: 1, name: 'bolt', state: 'new', v: 1 }],
        { api: { versionKey: 'v' } },
      );
      watch(outbox.send({ method: 'POST', url: `${API}/1/act`, entity: { api, id: 1 } }));
      watch(api.patch(1, { stock: 1 }));
      reconnect();
      await respond(status, body);
      expect((await respond(204)).body.v).toBe(expected.v);
      expect(api.entities()).toEqual([{ id: 1, stock: 1, ...expected }]);
    });
  }

  it('sends a version as the text that came, whatever a schema made of it', async () => {
    const at = '2031-01-01T00:00:00.123456+00:00';
    const schema = z.object({ id: z.number(), name: z.string(), at: z.coerce.date() });
    const { api, respond, reconnect } = await start([{ id: 1, name: 'a', at }], {
      api: { versionKey: 'at' },
      store: { schema },
    });
    watch(api.update({ ...api.entities()[0], name: 'b' }));
    watch(api.update({ ...api.entities()[0], name: 'c' }));
    reconnect();
    expect((await respond(204)).body.at).toBe(at);
    expect((await respond(204)).body.at).toBe(at);
  });

  it('takes the row of an edit that gets 404 off the page', async () => {
    const { api, outbox, respond, reconnect } = await start([{ id: 1 }, { id: 2 }]);
    watch(api.patch(1, { name: 'a' }));
    reconnect();
    await respond(404);
    expect([api.entities(), outbox.failed()]).toEqual([[{ id: 2 }], [having({ status: 404 })]]);
  });

  it('sends If-Match: * on force after a 428, and on no other write', async () => {
    const { api, outbox, respond, reconnect } = await start([{ id: 1 }]);
    watch(api.patch(1, { name: 'a' }));
    reconnect();
    await respond(428);
    outbox.retry(outbox.failed()[0].id, { force: true });
    watch(api.patch(1, { name: 'b' }));
    expect([(await respond(204)).ifMatch, (await respond(204)).ifMatch]).toEqual(['*', null]);
  });

  it('names itemPath in dev mode, if a created row is in an envelope', async () => {
    const warn = spyOn(console, 'warn');
    const { api, respond } = startOutboxApp();
    watch(api.add({ name: 'a' }));
    await respond(201, { data: { id: 1, name: 'a' } });
    expect(warn).toHaveBeenCalledOnceWith(jasmine.stringContaining("itemPath: 'data'"));
  });

  it('shows a create once if a list brings its row first, and hides no older row', async () => {
    const old = { id: 1, name: 'milk' };
    const { api, http, requests, reconnect } = await start([old]);
    watch(api.add({ name: 'milk', password: 'x' }));
    reconnect();
    const [create] = await requests();
    const rows = [old, { id: 2, name: 'tea' }, { id: 3, name: 'milk' }];
    watch(api.getAll());
    answer(http.expectOne(API), 200, rows);
    expect(api.entities().map(({ id }) => id)).toEqual([1, 2, jasmine.stringMatching(/^tmp-/)]);

    answer(create, 201, rows[2]);
    await settle();
    expect(api.entities()).toEqual(rows);
  });

  it("keeps a row's input, and a list of its children, as its real id arrives", async () => {
    const { api, outbox, http, respond, reconnect } = await start([]);
    @Component({
      template: `@for (row of api.entities(); track outbox.trackId(api, row.id)) {
        <input />
      }`,
    })
    class Rows {
      readonly outbox = inject(Outbox);
      readonly api = api;
      readonly id = signal(watch<{ id: string }>(api.add({ name: 'a' })).values[0].id);
      readonly tasks = widgetService({ url: '/api/tasks' }, { key: 'tasks' }).api;
      readonly children = listResource(this.tasks, {
        params: () => ({ parent: this.id() }),
        matches: (task) => task.parent === outbox.realId(this.id()),
      });
    }
    const fixture = TestBed.createComponent(Rows);
    const { tasks, children, id } = fixture.componentInstance;
    watch(tasks.add({ name: 'child', parent: id() }));
    TestBed.tick();
    const input = fixture.nativeElement.querySelector('input');

    reconnect();
    await respond(201, { id: 42, name: 'a' });
    TestBed.tick();
    expect(http.match('/api/tasks?parent=42').length).toBe(1);
    expect(fixture.nativeElement.querySelector('input')).toBe(input);
    expect(children.value()).toEqual([having({ parent: 42 })]);
  });
});
