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
} from '../spec-support/widget-app';

describe('A CachedHttpService that describes its API', () => {
  useMockClock();
  let app: ReturnType<typeof startApp>;

  function call(source, status: number, body?: unknown, headers = {}) {
    const seen = watch<unknown>(source);
    const request = app.http.expectOne(() => true);
    answer(request, status, body, headers);
    return { ...seen, request: request.request };
  }

  for (const [itemUrl, expected] of Object.entries({
    '/api/projects/{id}/': '/api/projects/a%2Fb%26c%27%29%20%24%26/',
    '/tasks?id=eq.{id}': '/tasks?id=eq.a%2Fb%26c%27%29%20%24%26',
    "/Tags('{id}')": "/Tags('a%2Fb%26c%27%27%29%20%24%26')",
  })) {
    it(`escapes an id for its place in ${itemUrl}`, () => {
      app = startApp({ api: { itemUrl } });
      expect(call(app.api.getById("a/b&c') $&"), 404).request.url).toBe(expected);
      expect(call(app.api.remove("a/b&c') $&"), 204).request.url).toBe(expected);
    });
  }

  it("finds a created entity's id in a Location that has it in the query", () => {
    app = startApp({ api: { itemUrl: `${API}?id=eq.{id}` } });
    call(app.api.add({ name: 'nut' }), 201, null, { Location: '/widgets?id=eq.2' });
    expect(app.store.getAll()).toEqual([nut]);
  });

  for (const [name, api] of [
    ['itemUrl', { itemUrl: '/api/widgets/:id' }],
    ['Authorization', { headers: { Authorization: 'Bearer x' } }],
    ['cookie', { headers: { cookie: 'a=b' } }],
    ['headers', { headers: { Accept: 'a\r\nb: c' } }],
    ['headers', { headers: new Headers() }],
    ['toBody', { toBody: {} }],
    ['versionKey', { versionKey: true }],
  ] as const) {
    it(`refuses ${JSON.stringify(api)}, and names ${name}`, () => {
      const error = having({ code: 'invalid', message: jasmine.stringContaining(name) });
      expect(() => startApp({ api })).toThrow(error);
    });
  }

  it('sends its headers, but no Content-Type with a read', () => {
    const type = 'application/vnd.api+json';
    app = startApp({ api: { headers: { Accept: type, 'Content-Type': type } } });
    expect(call(app.api.getAll(), 200, []).request.headers.keys()).toEqual(['Accept']);
    expect(call(app.api.update(bolt), 204).request.headers.get('Content-Type')).toBe(type);
  });

  it('wraps what it sends, and flattens or skips what it gets', () => {
    app = startApp({
      api: {
        listPath: 'data',
        itemPath: 'data',
        toBody: ({ id, ...attributes }, method) => ({ method, data: { id, attributes } }),
        fromRow: ({ id, attributes }) => (attributes ? { id, ...attributes } : null),
      },
    });
    const rows = [{ id: 1, attributes: { name: 'bolt' } }, { id: 9 }];
    expect(call(app.api.getAll(), 200, { data: rows }).values).toEqual([[bolt]]);
    const created = call(app.api.add({ name: 'n' }), 201, {
      data: { id: 2, attributes: { name: 'nut' } },
    });
    expect(created.request.body).toEqual({ method: 'POST', data: { attributes: { name: 'n' } } });
    const patched = call(app.api.patch(1, { stock: 2 }), 204);
    expect(patched.request.body.data).toEqual({ id: 1, attributes: { stock: 2 } });
    expect(app.store.getAll()).toEqual([{ ...bolt, stock: 2 }, nut]);
  });

  it('drops no field that fromRow does not find in a short answer', () => {
    app = startApp({ api: { fromRow: ({ id, title, stock }) => ({ id, name: title, stock }) } });
    call(app.api.add({ name: 'bolt', stock: 1 }), 201, { id: 1 });
    call(app.api.patch(1, { stock: 2 }), 200, { id: 1, stock: 2 });
    expect(app.store.getAll()).toEqual([{ ...bolt, stock: 2 }]);
  });

  it("with mergeLists, does not put a summary's version on older details", () => {
    app = startApp({ api: { mergeLists: true, versionKey: 'parent' } });
    app.store.addMany([
      { ...bolt, stock: 3, parent: 1 },
      { ...nut, parent: 1 },
    ]);
    call(app.api.getAll(), 200, [
      { ...bolt, parent: 2 },
      { ...nut, parent: 2 },
    ]);
    expect(app.store.getAll().map(({ parent }) => parent)).toEqual([1, 2]);
  });

  it('empties the list when fromList makes nothing of null', () => {
    app = startApp({ api: { fromList: (body) => body ?? [] } });
    call(app.api.getAll(), 200, [bolt]);
    expect(call(app.api.getAll(), 200, null).values).toEqual([[]]);
    expect(app.store.getAll()).toEqual([]);
  });

  const broken = () => {
    throw new Error('broken');
  };

  for (const name of ['fromRow', 'fromList']) {
    it(`keeps the cache and reports it, when ${name} throws`, async () => {
      app = startApp({ api: { [name]: broken } });
      app.store.add(bolt);
      expect(call(app.api.getAll(), 200, [nut]).values).toEqual([[bolt]]);
      await settle();
      expect(`${app.faults}`).toContain('broken');
    });
  }

  it('keeps an accepted write when fromRow throws, and sends none when toBody does', async () => {
    app = startApp({ api: { fromRow: broken } });
    expect(call(app.api.update(bolt), 200, bolt).values).toEqual([bolt]);
    await settle();
    expect([app.store.getAll(), `${app.faults}`]).toEqual([
      [bolt],
      jasmine.stringContaining('broken'),
    ]);

    app = startApp({ api: { toBody: broken } });
    expect(`${watch(app.api.update(bolt)).error}`).toContain('toBody failed (broken)');
    app.http.verify();
  });

  it('with paged, erases no page and no filter by a bare list', () => {
    app = startApp({ api: { paged: true } });
    const filter = () => app.api.getAll({ params: { q: 't' } });
    call(filter(), 200, [bolt, nut]);
    expect(call(app.api.getAll(), 200, [bolt]).values).toEqual([[bolt]]);
    expect(call(filter(), 0).values).toEqual([[bolt, nut]]);

    const pin = { id: 3, name: 'pin' };
    call(app.api.add({ name: 'pin' }), 201, pin);
    expect(call(app.api.getAll(), 0).values).toEqual([[bolt, pin]]);
  });

  it('with mergeLists, keeps the details under a summary, and still drops what has gone', () => {
    app = startApp({ api: { mergeLists: true } });
    call(app.api.getAll(), 200, [bolt, nut]);
    call(app.api.getById(1), 200, { ...bolt, stock: 3 });
    const merged = { id: 1, name: 'renamed', stock: 3 };
    expect(call(app.api.getAll(), 200, [{ id: 1, name: 'renamed' }]).values).toEqual([[merged]]);
    call(app.api.getById(1), 200, bolt);
    expect(app.store.getAll()).toEqual([bolt]);
  });

  it("with versionKey, sends the cached row's version with a patch, unless it has its own", () => {
    app = startApp({ api: { versionKey: 'stock' } });
    app.store.add({ ...bolt, stock: 4 });
    expect(call(app.api.patch(1, { name: 'a' }), 409).request.body).toEqual({
      name: 'a',
      stock: 4,
    });
    expect(call(app.api.patch(1, { stock: 2 }), 409).request.body).toEqual({ stock: 2 });
    expect(call(app.api.patch(9, {}), 404).request.body).toEqual({});
    expect(call(app.api.remove(1), 204).request.body).toBeNull();
  });

  it('with etagKey, sends a weak ETag from a list, and then the one that each answer names', () => {
    app = startApp({ api: { etagKey: '@odata.etag' } });
    call(app.api.getAll(), 200, [{ ...bolt, '@odata.etag': 'W/"1"' }]);
    const ifMatchOf = (...args: Parameters<typeof call>) =>
      call(...args).request.headers.get('If-Match');
    expect(ifMatchOf(app.api.patch(1, { stock: 1 }), 204, null, { ETag: 'W/"2"' })).toBe('W/"1"');
    expect(ifMatchOf(app.api.patch(1, { stock: 2 }), 200, { id: 1, '@odata.etag': 'W/"3"' })).toBe(
      'W/"2"',
    );
    expect(ifMatchOf(app.api.remove(1), 204)).toBe('W/"3"');
  });
});
