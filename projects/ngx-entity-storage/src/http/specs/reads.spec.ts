import { HttpErrorResponse, HttpParams } from '@angular/common/http';
import { EMPTY, throwError } from 'rxjs';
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
} from '../spec-support/widget-app';

describe('CachedHttpService reads', () => {
  useMockClock();
  let app: ReturnType<typeof startApp>;
  beforeEach(() => void (app = startApp()));

  function read(source, status: number, body?: unknown, headers = {}) {
    const seen = watch<unknown>(source);
    answer(app.http.expectOne({ method: 'GET' }), status, body, headers);
    return seen;
  }

  it('sends nothing until it is subscribed to, and cancels with the last subscriber', () => {
    const list = app.api.getAll();
    expect(app.http.match(API)).toEqual([]);
    const seen = watch(list);
    const request = app.http.expectOne(API);
    seen.stop();
    expect(request.cancelled).toBeTrue();
  });

  it('replaces the collection with the list, and emits it', () => {
    app.store.add({ id: 9, name: 'gone' });
    expect(read(app.api.getAll(), 200, [nut, bolt])).toEqual(
      having({ values: [[nut, bolt]], done: true }),
    );
    expect(app.store.getAll()).toEqual([nut, bolt]);
    expect(app.api.entities()).toEqual([nut, bolt]);
    expect(app.api.status()).toEqual({ source: 'network', fetchedAt: Date.now(), error: null });
  });

  for (const status of [0, 408, 429, 500, 503, 504]) {
    it(`emits the cache and its age after a restart, when the status is ${status}`, () => {
      read(app.api.getAll(), 200, [bolt]);
      const fetchedAt = Date.now();
      jasmine.clock().tick(5000);
      app = startApp({ seed: app.mock.snapshot() });
      expect(app.api.entities()).toEqual([bolt]);
      expect(read(app.api.getAll(), status).values).toEqual([[bolt]]);
      expect(app.api.status()).toEqual({ source: 'cache', fetchedAt, error: having({ status }) });
      expect(read(app.api.getById('1'), status).values).toEqual([bolt]);
      expect(app.api.status().fetchedAt).toBe(fetchedAt);
    });
  }

  it('tells nothing cached from an empty list', () => {
    expect(read(app.api.getAll(), 0).values).toEqual([[]]);
    expect(app.api.status()).toEqual(having({ source: 'none', fetchedAt: null }));
    expect(read(app.api.getById(1), 0).values).toEqual([null]);
    expect(app.api.status().source).toBe('none');
    read(app.api.getAll(), 200, []);
    read(app.api.getAll(), 0);
    expect(app.api.status().source).toBe('cache');
  });

  it('has nothing cached after clear(), but an empty list after the last DELETE', () => {
    read(app.api.getAll(), 200, [bolt]);
    app.store.clear();
    read(app.api.getAll(), 0);
    expect(app.api.status().source).toBe('none');
    read(app.api.getAll(), 200, [bolt]);
    watch(app.api.remove(1));
    answer(app.http.expectOne(`${API}/1`), 204);
    read(app.api.getAll(), 0);
    expect(app.api.status().source).toBe('cache');
  });

  it('gives up after the timeout, and emits the cache', () => {
    app.store.add(bolt);
    const seen = watch(app.api.getAll());
    jasmine.clock().tick(9999);
    expect(seen.values).toEqual([]);
    jasmine.clock().tick(1);
    expect(seen.values).toEqual([[bolt]]);
    expect(app.http.expectOne(API).cancelled).toBeTrue();
    expect(app.connectivity.online()).toBeFalse();
  });

  for (const status of [400, 401, 403, 404, 422]) {
    it(`errors on ${status} for a list, and neither serves nor erases the cache`, () => {
      app.store.add(bolt);
      const seen = read(app.api.getAll(), status);
      expect(seen.values).toEqual([]);
      expect(seen.error).toEqual(jasmine.any(HttpErrorResponse));
      expect(app.api.status().error).toBe(seen.error);
      expect(app.store.getAll()).toEqual([bolt]);
    });
  }

  for (const status of [404, 410]) {
    it(`evicts an entity on ${status}`, () => {
      app.store.addMany([bolt, nut]);
      expect(read(app.api.getById(1), status).values).toEqual([null]);
      expect(app.store.getAll()).toEqual([nut]);
    });
  }

  for (const body of ['<!doctype html><p>Log in', null, 'OK', { data: [] }, [{ name: 'no id' }]]) {
    it(`leaves the store alone and says why, when the list is ${JSON.stringify(body)}`, () => {
      app.store.add(bolt);
      expect(read(app.api.getAll(), 200, body).values).toEqual([[bolt]]);
      expect(app.store.getAll()).toEqual([bolt]);
      expect(app.api.status()).toEqual(having({ source: 'cache', error: jasmine.truthy() }));
    });
  }

  it("checks a response against the store's schema, and emits the schema's output", () => {
    const schema = z.object({ id: z.number(), name: z.string().toUpperCase() });
    app = startApp({ store: { schema } });
    expect(read(app.api.getAll(), 200, [bolt]).values).toEqual([[{ id: 1, name: 'BOLT' }]]);
    read(app.api.getAll(), 200, [{ id: 2, name: 5 }]);
    expect(`${app.api.status().error}`).toContain('name');
    expect(app.store.getAll().length).toBe(1);
  });

  it('unwraps listPath and itemPath', () => {
    app = startApp({ api: { listPath: 'result.items', itemPath: 'data' } });
    expect(read(app.api.getAll(), 200, { result: { items: [bolt] } }).values).toEqual([[bolt]]);
    expect(read(app.api.getById(2), 200, { data: nut }).values).toEqual([nut]);
    expect(app.store.getAll()).toEqual([bolt, nut]);
  });

  it('only adds with params, and brings the same page back offline', () => {
    read(app.api.getAll({ params: { page: 1, size: 1 } }), 200, [bolt]);
    read(app.api.getAll({ params: { page: 2, size: 1 } }), 200, [nut]);
    app = startApp({ seed: app.mock.snapshot() });
    expect(app.store.getAll()).toEqual([bolt, nut]);
    const params = new HttpParams({ fromString: 'size=1&page=2' });
    expect(read(app.api.getAll({ params }), 0).values).toEqual([[nut]]);
    expect(app.api.status().source).toBe('cache');
    expect(read(app.api.getAll({ params: { page: 3 } }), 0).values).toEqual([[]]);
    expect(app.api.status().source).toBe('none');
  });

  it('remembers the last 50 queries', () => {
    for (let page = 0; page <= 50; page++) read(app.api.getAll({ params: { page } }), 200, [bolt]);
    expect(read(app.api.getAll({ params: { page: 0 } }), 0).values).toEqual([[]]);
    expect(read(app.api.getAll({ params: { page: 1 } }), 0).values).toEqual([[bolt]]);
  });

  it('shares identical reads, and gives each subscriber its own copy', () => {
    const [first, second] = [watch(app.api.getAll()), watch(app.api.getAll())];
    answer(app.http.expectOne(API), 200, [bolt]);
    first.values[0][0].name = 'edited';
    expect(second.values).toEqual([[bolt]]);
    expect(read(app.api.getAll(), 200, [nut]).values).toEqual([[nut]]);
  });

  it('emits and shows a response that there is no room for', async () => {
    app.store.add(bolt);
    const undo = app.mock.fill();
    expect(read(app.api.getAll(), 200, [nut, bolt]).values).toEqual([[nut, bolt]]);
    await settle();
    expect(app.api.entities()).toEqual([nut, bolt]);
    expect(app.store.getAll()).toEqual([bolt]);
    expect(app.faults).toEqual([having({ code: 'quota' })]);
    app.store.remove(1);
    expect(app.api.entities()).toEqual([nut]);
    undo();
    read(app.api.getAll(), 200, [bolt]);
    expect(app.api.entities()).toEqual([bolt]);
  });

  it('keeps an id one segment of the URL, and refuses what cannot be one', () => {
    app = startApp({ api: { url: `${API}/?v=2` } });
    watch(app.api.getById('a/b?c#d $&'));
    expect(app.http.expectOne(() => true).request.url).toBe(`${API}/a%2Fb%3Fc%23d%20%24%26?v=2`);
    for (const id of ['.', '..', '', NaN, '\ud800']) {
      expect(watch(app.api.getById(id)).error).toEqual(having({ code: 'invalid' }));
    }
  });

  it("passes on an interceptor's own error, and errors if it gives no response", () => {
    const error = new Error('no token');
    app = startApp({ interceptors: [() => throwError(() => error)] });
    expect(watch(app.api.getAll()).error).toBe(error);
    app = startApp({ interceptors: [() => EMPTY] });
    expect(`${watch(app.api.getAll()).error}`).toContain('no response');
  });

  it('refuses options that cannot work', () => {
    for (const api of [{ url: '' }, { store: {} }, { timeout: 0 }, { timeout: NaN }]) {
      expect(() => startApp({ api })).toThrow(having({ code: 'invalid' }));
    }
  });
});
