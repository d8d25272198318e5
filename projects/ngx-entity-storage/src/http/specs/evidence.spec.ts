import { signal } from '@angular/core';
import { withNamespace } from 'ngx-entity-storage';
import { catchError, Subject, switchMap } from 'rxjs';
import { html, reply } from '../spec-support/replies';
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

describe('CachedHttpService, with an answer that proves less than it seems to,', () => {
  useMockClock();
  let app: ReturnType<typeof startApp>;
  beforeEach(() => {
    app = startApp();
    app.store.addMany([bolt, nut]);
  });

  function call(source, given, backend?) {
    const seen = watch<unknown>(source);
    reply(
      app.http.expectOne(() => true),
      given,
      backend,
    );
    return seen;
  }

  for (const [name, given] of Object.entries({
    'a 206': { status: 206, json: [bolt] },
    'an empty list from /login': { status: 200, json: [], redirect: '/login' },
    'a list from another place': { status: 200, json: [bolt], redirect: '/api/featured' },
    'a list with a new query': { status: 200, json: [bolt], redirect: `${API}?page=1` },
    'a page from another place': { ...html(200), redirect: '/welcome' },
  })) {
    it(`evicts nothing on ${name}`, () => {
      expect(call(app.api.getAll(), given, 'fetch').done).toBeTrue();
      expect(app.store.getAll()).toEqual([bolt, nut]);
    });
  }

  for (const backend of ['xhr', 'fetch']) {
    it(`evicts nothing on a 404 from /login, on ${backend}`, () => {
      const seen = call(app.api.getById(1), { status: 404, redirect: '/login' }, backend);
      expect(seen.values).toEqual([bolt]);
      expect(`${app.api.status().error}`).toContain('/login');
    });

    it(`follows a new slash, host or prefix to the whole list, on ${backend}`, () => {
      const redirect = `https://eu.example.test/v2${API}/`;
      call(app.api.getAll(), { status: 200, json: [bolt], redirect }, backend);
      expect(app.store.getAll()).toEqual([bolt]);
    });

    it(`gives the parser's own message for broken JSON, on ${backend}`, async () => {
      const text = '[{"id":1},]';
      call(app.api.getAll(), { status: 200, text }, backend);
      await settle();
      expect(() => JSON.parse(text)).toThrowMatching(({ message }) =>
        app.faults[0].message.includes(message),
      );
      expect(app.api.status().error).toBe(app.faults[0]);
    });
  }

  it('refuses a whole list for one id that may be rounded, and puts none in a URL', async () => {
    call(app.api.getAll(), { status: 200, text: '[{"id":3},{"id":9007199254740993}]' });
    await settle();
    expect(app.store.getAll()).toEqual([bolt, nut]);
    expect(`${app.faults}`).toContain('MAX_SAFE_INTEGER');
    for (const source of [app.api.getById(2 ** 53), app.api.remove(-(2 ** 53))]) {
      expect(watch<unknown>(source).error).toEqual(having({ code: 'invalid' }));
    }
    app.http.verify();
  });

  it('does not pass off a query as cached once the whole store was lost', () => {
    const page = () => app.api.getAll({ params: { page: 1 } });
    call(page(), { status: 200, json: [bolt, nut] });
    app.store.clear();
    call(app.api.getById(1), { status: 200, json: bolt });
    expect(call(page(), { status: 0 }).values).toEqual([[]]);
    expect(app.api.status().source).toBe('none');
  });

  it('reports a repeated id, and keeps the list', async () => {
    call(app.api.getAll(), { status: 200, json: [bolt, { ...nut, id: '1' }] });
    await settle();
    expect(`${app.faults}`).toContain('more than once');
    expect(app.api.status().source).toBe('network');
  });

  it('gives each advice once, and the one that fits', () => {
    call(app.api.getAll(), { status: 200, json: { data: [] } });
    expect(`${app.api.status().error}`).toMatch(/array\)\. Set listPath .* cachedResource[^.]*\.$/);
    call(app.api.getAll(), { status: 200, json: [{ name: 'no id' }] });
    expect(`${app.api.status().error}`.split('Correct the value').length).toBe(2);
    const { api } = startApp({ features: [withNamespace(() => null)] });
    expect(`${watch(api.remove(1)).error}`).toMatch(/not known yet\. Write once withNamespace/);
  });

  it('keeps the fields that were cached and sent, where an answer is silent', () => {
    const dated = { ...bolt, stock: 3, updatedAt: 1 };
    app.store.add(dated);
    const withSecret = { ...dated, stock: 4, password: 'x' };
    call(app.api.update(withSecret), { status: 200, json: { id: 1, updatedAt: 2 } });
    expect<unknown>(app.store.getById(1)).toEqual({ ...dated, stock: 4, updatedAt: 2 });
    call(app.api.patch(1, { stock: 5 }), { status: 200, json: { id: 1, updatedAt: 3 } });
    expect<unknown>(app.store.getById(1)).toEqual({ ...dated, stock: 5, updatedAt: 3 });
  });

  it("drops a read that an interceptor repeats with the next user's token", () => {
    const [user, signedIn] = [signal('ann'), new Subject<void>()];
    const repeat = (request, next) =>
      next(request).pipe(catchError(() => signedIn.pipe(switchMap(() => next(request)))));
    app = startApp({ features: [withNamespace(user)], interceptors: [repeat] });
    const seen = watch(app.api.getAll());
    answer(app.http.expectOne(API), 401);
    user.set('bob');
    signedIn.next();
    expect(app.http.expectOne(API).cancelled).toBeTrue();
    expect([seen.values, app.mock.snapshot()]).toEqual([[[]], {}]);
  });
});

describe('A read after an accepted write', () => {
  useMockClock();
  let app: ReturnType<typeof startApp>;
  beforeEach(() => void (app = startApp()));

  /** Reads the list, and tells which caches the request would get past. */
  function list(given = {}) {
    jasmine.clock().tick(1);
    watch(app.api.getAll());
    const request = app.http.expectOne(API);
    reply(request, { status: 200, json: [bolt], ...given });
    const { headers, transferCache } = request.request;
    return { http: headers.get('Cache-Control') === 'no-cache', transfer: transferCache === false };
  }

  function write(given = {}) {
    watch(app.api.patch(1, { stock: 1 }));
    reply(app.http.expectOne(`${API}/1`), { status: 204, ...given });
  }

  it('gets past the HTTP cache once, and past the transfer cache from then on', () => {
    expect(list()).toEqual({ http: false, transfer: false });
    write();
    expect(list()).toEqual({ http: true, transfer: true });
    expect(list()).toEqual({ http: false, transfer: true });
    app = startApp({ seed: app.mock.snapshot() });
    expect(list().transfer).toBeTrue();
  });

  it('gets no header that would bring on a preflight at another origin', () => {
    const elsewhere = { rewritten: `https://api.example.test${API}` };
    list(elsewhere);
    write(elsewhere);
    expect(list(elsewhere)).toEqual({ http: false, transfer: true });
  });

  it('or a change of user gets past both', () => {
    const user = signal('ann');
    app = startApp({ features: [withNamespace(user)] });
    expect(list()).toEqual({ http: false, transfer: false });
    user.set('bob');
    expect(list()).toEqual({ http: true, transfer: true });
  });
});
