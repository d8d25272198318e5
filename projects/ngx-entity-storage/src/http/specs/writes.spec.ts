import { Draft } from 'ngx-entity-storage';
import { z } from 'zod';
import {
  answer,
  API,
  bolt,
  having,
  nut,
  settle,
  startApp,
  useMockClock,
  watch,
  Widget,
} from '../spec-support/widget-app';

describe('CachedHttpService writes, without the outbox', () => {
  useMockClock();
  let app: ReturnType<typeof startApp>;
  beforeEach(() => {
    app = startApp();
    app.store.add(bolt);
  });

  function write(source, status: number, body?: unknown, headers = {}) {
    const seen = watch<unknown>(source);
    const request = app.http.expectOne(() => true);
    answer(request, status, body, headers);
    const { method, url, body: sent } = request.request;
    return { ...seen, sent: [method, url, sent] };
  }

  it("stores and emits the server's entity", () => {
    const draft: Draft<Widget> = { name: 'nut' };
    expect(write(app.api.add(draft), 201, nut)).toEqual(
      having({ sent: ['POST', API, draft], values: [nut] }),
    );
    const edited = { ...bolt, stock: 3 };
    expect(write(app.api.update(bolt), 200, edited)).toEqual(
      having({ sent: ['PUT', `${API}/1`, bolt], values: [edited] }),
    );
    expect(write(app.api.patch(2, { stock: 1 }), 200, { ...nut, stock: 0 }).sent).toEqual([
      'PATCH',
      `${API}/2`,
      { stock: 1 },
    ]);
    expect(app.store.getAll()).toEqual([edited, { ...nut, stock: 0 }]);
  });

  for (const status of [200, 204, 404, 410]) {
    it(`removes the entity when DELETE is answered ${status}`, () => {
      expect(write(app.api.remove('1'), status)).toEqual(
        having({ values: [undefined], done: true }),
      );
      expect(app.store.getAll()).toEqual([]);
    });
  }

  for (const status of [0, 400, 401, 404, 409, 429, 500]) {
    it(`errors on ${status}, and leaves the store as it was`, () => {
      expect(write(app.api.patch(1, { stock: 1 }), status).error).toEqual(having({ status }));
      expect(app.store.getAll()).toEqual([bolt]);
    });
  }

  it('errors when the answer is a login page', () => {
    expect(write(app.api.remove(1), 200, '<html>Log in</html>').error).toEqual(
      having({ status: 200 }),
    );
    expect(app.store.getAll()).toEqual([bolt]);
  });

  for (const body of [null, 'OK', {}, { id: 99, name: 'an audit record' }]) {
    it(`applies a patch itself when the answer is ${JSON.stringify(body)}`, () => {
      expect(write(app.api.patch('1', { stock: 4 }), 200, body).values).toEqual([
        { ...bolt, stock: 4 },
      ]);
      expect(app.store.getAll()).toEqual([{ ...bolt, stock: 4 }]);
    });
  }

  it('takes the id of a create from Location, or from a receipt', () => {
    write(app.api.add({ name: 'nut' }), 201, null, { Location: `https://x.test${API}/2?a=b` });
    write(app.api.add({ name: 'pin' }), 201, { id: 3 });
    write(app.api.add({ name: 'cog' }), 201, null, { Location: `${API}/a%2Fb/` });
    expect(app.store.getAll()).toEqual([
      bolt,
      nut,
      { id: 3, name: 'pin' },
      { id: 'a/b', name: 'cog' },
    ]);
  });

  it('takes no id from the Location of a job', () => {
    const seen = write(app.api.add({ name: 'nut' }), 202, null, { Location: '/api/jobs/1' });
    expect(seen.values).toEqual([{ name: 'nut' }]);
    write(app.api.add({ name: 'nut' }), 202, null, { Location: `${API}/2` });
    expect(app.store.getAll()).toEqual([bolt, nut]);
  });

  it('keeps the other fields when the answer to a patch only echoes it', () => {
    write(app.api.patch(1, { stock: 3 }), 200, { id: 1, stock: 4 });
    expect(app.store.getAll()).toEqual([{ ...bolt, stock: 4 }]);
  });

  it("keeps an id from Location as text, if the collection's ids are", () => {
    app.store.setAll([{ id: 'a', name: 'bolt' }]);
    expect(write(app.api.add({ name: 'nut' }), 201, null, { Location: '2' }).values).toEqual([
      { id: '2', name: 'nut' },
    ]);
  });

  it('succeeds, but caches nothing, where the answer leaves no whole entity', () => {
    expect(write(app.api.add({ name: 'nut' }), 204).values).toEqual([{ name: 'nut' }]);
    expect(write(app.api.patch(7, { stock: 1 }), 204).values).toEqual([{ id: 7, stock: 1 }]);
    expect(app.store.getAll()).toEqual([bolt]);
  });

  it('succeeds, and reports it, when the answer does not fit the schema', async () => {
    app = startApp({ store: { schema: z.object({ id: z.number(), name: z.string() }) } });
    expect(write(app.api.add({ name: 'nut' }), 201, { id: 2, name: null }).done).toBeTrue();
    await settle();
    expect(app.faults).toEqual([having({ code: 'invalid' })]);
  });

  it('shows an accepted write that there is no room for', () => {
    app.mock.fill();
    expect(write(app.api.add({ name: 'nut' }), 201, nut).values).toEqual([nut]);
    expect(app.api.entities()).toEqual([bolt, nut]);
  });

  it('sends nothing that JSON would garble, or that has no usable id', () => {
    const bad = [
      app.api.add({ name: 'x', parent: { tags: new Set() } }),
      app.api.add(null as never),
      app.api.update({ name: 'x' } as Widget),
      app.api.patch('..', {}),
      app.api.remove(undefined as never),
    ].map((source) => watch<unknown>(source).error);
    expect(bad).toEqual(bad.map(() => having({ code: 'invalid' })));
    expect(`${bad[0]}`).toContain('.parent.tags');
    expect(app.http.match(() => true)).toEqual([]);
  });
});
