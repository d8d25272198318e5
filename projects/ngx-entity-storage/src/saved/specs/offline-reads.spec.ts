import {
  HttpContext,
  HttpErrorResponse,
  HttpEventType,
  HttpHeaderResponse,
  httpResource,
  HttpResponse,
} from '@angular/common/http';
import { makeStateKey, PLATFORM_ID, TransferState } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  cachedResource,
  IS_BACKGROUND,
  offlineReadsInterceptor,
  savedAt,
  withIndexedDb,
} from 'ngx-entity-storage';
import { catchError, EMPTY, firstValueFrom, map, of, throwError } from 'rxjs';
import { html, reply } from '../../http/spec-support/replies';
import {
  answer,
  API,
  having,
  pass,
  settle,
  useMockClock,
  watch,
  widgetService,
} from '../../http/spec-support/widget-app';
import { inContext } from '../../resources/spec-support/resource-app';
import { keeping, startIntercepted } from '../spec-support/intercepted-app';

const TAGS = '/api/tags';

for (const [place, features] of Object.entries({
  localStorage: [],
  IndexedDB: [withIndexedDb()],
})) {
  describe(`offlineReadsInterceptor, with copies in ${place},`, () => {
    useMockClock();
    let app: ReturnType<typeof startIntercepted>;
    const start = (options = {}) => (app = startIntercepted({ features, ...options }));
    const startWith = (options) => start({ interceptors: [keeping(options)] });
    beforeEach(() => start());

    for (const status of [0, 408, 429, 500, 503]) {
      it(`gives the latest answer on ${status}, and the original error if there is none`, async () => {
        expect(await app.read(TAGS, status)).toEqual(having({ name: 'HttpErrorResponse', status }));
        await app.read(TAGS, 200, ['old']);
        const fresh = await app.read(TAGS, 200, ['new']);
        const fetchedAt = Date.now();
        await pass(5000);
        const copy = await app.read(TAGS, status);
        expect([savedAt(fresh), savedAt(copy)]).toEqual([null, fetchedAt]);
        expect(copy).toEqual(having({ status: 200, body: ['new'], url: TAGS }));
        expect(app.faults).toEqual([]);
      });
    }

    for (const body of [null, 0, 'text', { '@nes': {}, data: '\ud800"}' }]) {
      it(`keeps the body ${JSON.stringify(body)}`, async () => {
        await app.read(TAGS, 200, body);
        expect(await app.copyOf(TAGS)).toEqual(body);
      });
    }

    for (const backend of ['xhr', 'fetch'] as const) {
      it(`gives the copy for a Wi-Fi login or a sign-in redirect on ${backend}, and keeps neither`, async () => {
        const signIn = { status: 200, json: { please: 'sign in' }, redirect: '/login' };
        const end = async (given) => {
          const seen = app.ask(TAGS);
          reply(seen.request, given, backend);
          await settle();
          return seen.values[0]?.body ?? seen.error;
        };
        expect(await end(html(200))).toBeInstanceOf(HttpErrorResponse);
        expect(await end(signIn)).toEqual(signIn.json);
        expect(await app.copyOf(TAGS)).toBe('none');
        await app.read(TAGS, 200, ['a']);
        expect([await end(html(200)), await end(signIn)]).toEqual([['a'], ['a']]);
        expect(`${app.faults}`).toContain('redirected');
      });
    }

    it('tells copies apart by URL and query, in whatever order the names come', async () => {
      await app.read(`${TAGS}?a=1&b=2&b=3`, 200, 'kept');
      expect(await app.copyOf(`${TAGS}?b=2&a=1&b=3`)).toBe('kept');
      expect(await app.copyOf(`${TAGS}?a=1&b=3&b=2`)).toBe('none');
      expect(await app.copyOf(TAGS)).toBe('none');
    });

    it('keeps the status, and only the headers that it is told to', async () => {
      startWith({ headers: ['X-Total-Count', 'Link'] });
      await app.read(TAGS, 206, [], { 'x-total-count': '42', 'X-Secret': 's' });
      const { status, headers } = await app.read(TAGS, 0);
      expect([status, headers.get('X-Total-Count'), headers.has('X-Secret')]).toEqual([
        206,
        '42',
        false,
      ]);
    });

    it('keeps the body as it came, whatever the application does to it or to a copy', async () => {
      app.client.get<string[]>(TAGS).subscribe((tags) => tags.pop());
      answer(app.http.expectOne(TAGS), 200, ['a']);
      await settle();
      ((await app.copyOf(TAGS)) as string[]).pop();
      expect(await app.copyOf(TAGS)).toEqual(['a']);
    });

    it('keeps an answer whose caller does not wait for the end', async () => {
      const tags = firstValueFrom(app.client.get(TAGS));
      answer(app.http.expectOne(TAGS), 200, ['a']);
      await tags;
      expect(await app.copyOf(TAGS)).toEqual(['a']);
    });

    for (const [status, left] of [
      [404, 'none'],
      [410, 'none'],
      [400, 'kept'],
      [401, 'kept'],
      [403, 'kept'],
    ] as const) {
      it(`passes ${status} on, and then has ${left}`, async () => {
        await app.read(TAGS, 200, 'kept');
        expect(await app.read(TAGS, status, 'why')).toEqual(having({ status, error: 'why' }));
        expect(await app.copyOf(TAGS)).toBe(left);
      });
    }

    it('lets no slow answer undo a later one, be it a 404', async () => {
      const [oldest, old] = [app.ask(TAGS), app.ask(TAGS)];
      await app.read(TAGS, 200, 'new');
      answer(old.request, 200, 'old');
      expect([old.values[0].body, await app.copyOf(TAGS)]).toEqual(['old', 'new']);
      await app.read(TAGS, 404);
      answer(oldest.request, 200, 'oldest');
      expect(await app.copyOf(TAGS)).toBe('none');
    });

    it('forgets a copy after its ttl', async () => {
      startWith({ ttl: 1000 });
      await app.read(TAGS, 200, 'kept');
      await pass(999);
      expect(await app.copyOf(TAGS)).toBe('kept');
      await pass(1);
      expect(await app.copyOf(TAGS)).toBe('none');
    });

    it('keeps the latest `max` answers, and each interceptor its own', async () => {
      start({
        interceptors: [keeping({ max: 2 }), keeping({ match: ({ url }) => url === '/me', max: 1 })],
      });
      for (const url of ['/me', '/api/1', '/api/2', '/api/1', '/api/3'])
        await app.read(url, 200, url);
      const copies: unknown[] = [];
      for (const url of ['/me', '/api/1', '/api/2', '/api/3']) copies.push(await app.copyOf(url));
      expect(copies).toEqual(['/me', '/api/1', 'none', '/api/3']);
    });

    it('keeps 200 answers by default', async () => {
      for (let page = 0; page <= 200; page++) answer(app.ask(`/api/${page}`).request, 200, page);
      await settle();
      expect([await app.copyOf('/api/0'), await app.copyOf('/api/1')]).toEqual(['none', 1]);
    });

    it('renews a copy after the clock was set back', async () => {
      await app.read(TAGS, 200, 'old');
      jasmine.clock().mockDate(new Date(Date.now() - 3_600_000));
      await app.read(TAGS, 200, 'new');
      expect(await app.copyOf(TAGS)).toBe('new');
    });

    describe('when the server is slow,', () => {
      it('gives the copy after 10 seconds, and stores the answer when it comes', async () => {
        await app.read(TAGS, 200, 'old');
        const seen = app.ask(TAGS);
        await pass(9999);
        expect(seen.values).toEqual([]);
        await pass(1);
        expect([seen.done, app.connectivity.online()]).toEqual([true, false]);
        answer(seen.request, 200, 'new');
        expect([seen.values, app.connectivity.online()]).toEqual([[having({ body: 'old' })], true]);
        expect(await app.copyOf(TAGS)).toBe('new');
      });

      it('drops that request once it has been silent for two minutes', async () => {
        startWith({ timeout: 50 });
        await app.read(TAGS, 200, 'old');
        const { request } = app.ask(TAGS);
        await pass(50);
        await pass(100_000);
        request.event({ type: HttpEventType.DownloadProgress, loaded: 1 });
        await pass(119_999);
        expect(request.cancelled).toBeFalse();
        await pass(1);
        expect(request.cancelled).toBeTrue();
      });

      it('has no time limit without a copy', async () => {
        const seen = app.ask(TAGS);
        await pass(10_000);
        await pass(3_600_000);
        answer(seen.request, 200, 'late');
        expect(seen.values).toEqual([having({ body: 'late' })]);
      });
    });

    it('follows workOffline, and lets nothing leave', async () => {
      const later = jasmine.createSpy().and.callFake((request, next) => next(request));
      start({ interceptors: [keeping(), later] });
      await app.read(TAGS, 200, 'kept');
      app.connectivity.workOffline(true);
      const [known, unknown] = [watch(app.client.get(TAGS)), watch(app.client.get('/api/other'))];
      await settle();
      expect(known.values).toEqual(['kept']);
      expect(unknown.error).toEqual(having({ status: 0, error: having({ code: 'offline' }) }));
      expect(later).toHaveBeenCalledTimes(1);
    });

    it('gives the answer before it stores it, and also if storing fails', async () => {
      app.mock.fill();
      let writesBefore: number | undefined;
      const setItem = app.mock.local.setItem as jasmine.Spy;
      setItem.calls.reset();
      const seen = watch(
        app.client.get(TAGS).pipe(map((tags) => ((writesBefore = setItem.calls.count()), tags))),
      );
      answer(app.http.expectOne(TAGS), 200, ['a']);
      expect([seen.values, seen.done, writesBefore]).toEqual([[['a']], true, 0]);
      await settle();
      expect(app.faults).toEqual([having({ code: 'quota' })]);
    });

    it('lets an old copy give way to a new one, but not to one that can never fit', async () => {
      for (const name of 'ab') await app.read(`/api/${name}`, 200, name.repeat(500));
      app.mock.fill();
      await app.read('/api/huge', 200, 'h'.repeat(5000));
      expect(await app.copyOf('/api/a')).not.toBe('none');
      await app.read('/api/c', 200, 'c');
      const copies = [
        await app.copyOf('/api/a'),
        await app.copyOf('/api/b'),
        await app.copyOf('/api/c'),
      ];
      expect(copies).toEqual(['none', 'b'.repeat(500), 'c']);
    });

    it(`writes to ${place} alone`, async () => {
      await app.read(TAGS, 200, 'kept');
      expect(Object.keys(app.mock.snapshot())).toEqual(
        features.length ? [] : ['@nes/saved:/api/tags'],
      );
    });

    it('serves an httpResource', async () => {
      await app.read(TAGS, 200, ['a']);
      const tags = inContext(() => httpResource(() => TAGS));
      TestBed.tick();
      answer(app.http.expectOne(TAGS), 0);
      await settle();
      expect(tags.value()).toEqual(['a']);
    });
  });
}

describe('offlineReadsInterceptor', () => {
  useMockClock();
  let app: ReturnType<typeof startIntercepted>;
  beforeEach(() => (app = startIntercepted({ recovery: true })));
  const headerEvent = (status: number) => new HttpHeaderResponse({ status });

  it('reads the format that it first stored', async () => {
    const text =
      '{"@nes":{"order":1930367167000000,"max":200},"data":{"savedAt":1930367167000,"status":200,"statusText":"OK","url":"/api/tags","headers":{"Link":"x"},"body":["a"]}}';
    app = startIntercepted({ seed: { '@nes/saved:/api/tags': text } });
    const copy = await app.read(TAGS, 0);
    expect([copy.body, copy.headers.get('Link'), savedAt(copy)]).toEqual([
      ['a'],
      'x',
      1930367167000,
    ]);
  });

  for (const text of ['', '{"@nes":{"order":1},"data":{"sa}', '{"@nes":{"order":1},"data":{}}']) {
    it(`gives the original error in place of the damaged copy ${text}`, async () => {
      app = startIntercepted({ seed: { '@nes/saved:/api/tags': text } });
      expect(await app.read(TAGS, 503)).toEqual(having({ status: 503 }));
      await app.read(TAGS, 200, 'new');
      expect(await app.copyOf(TAGS)).toBe('new');
    });
  }

  it('serves the copies in localStorage to an application that has since got IndexedDB', async () => {
    await app.read(TAGS, 200, 'old');
    app = startIntercepted({ seed: app.mock.snapshot(), features: [withIndexedDb()] });
    expect(await app.copyOf(TAGS)).toBe('old');
    await app.read(TAGS, 200, 'new');
    expect([await app.copyOf(TAGS), app.mock.snapshot()]).toEqual(['new', {}]);
  });

  for (const reportProgress of [false, true]) {
    it(`passes on the same events and response, with reportProgress ${reportProgress}`, () => {
      const seen = watch(app.client.get(TAGS, { observe: 'events', reportProgress }));
      const request = app.http.expectOne(TAGS);
      const progress = [
        headerEvent(200),
        { type: HttpEventType.DownloadProgress, loaded: 1 } as const,
      ];
      const response = new HttpResponse({ body: ['a'] });
      for (const event of [...progress, response]) request.event(event);
      expect(seen.values).toEqual([
        { type: HttpEventType.Sent },
        ...(reportProgress ? progress : []),
        response,
      ]);
      expect(seen.values.at(-1)).toBe(response);
    });
  }

  it('cancels the request with its caller, and leaves no timer', async () => {
    await app.read(TAGS, 200, 'kept');
    const seen = app.ask(TAGS);
    seen.stop();
    await pass(10_000);
    expect([seen.request.cancelled, app.connectivity.online()]).toEqual([true, true]);
  });

  it('feeds Connectivity', async () => {
    await app.read(TAGS, 200, 'kept');
    await app.read(TAGS, 0);
    expect(app.connectivity.online()).toBeFalse();
    await app.read(TAGS, 200, 'kept');
    expect(app.connectivity.online()).toBeTrue();
  });

  it('hands on all but matching JSON GETs untouched, and injects nothing for them', () => {
    app.client.get('/other').subscribe();
    app.client.post(TAGS, {}).subscribe();
    app.client.get(TAGS, { responseType: 'text' }).subscribe();
    app.client.get(TAGS, { headers: { Range: 'items=0-9' } }).subscribe();
    const requests = app.http.match(() => true).map(({ request }) => request);
    expect(requests.length).toBe(4);
    for (const request of requests) {
      const next = jasmine.createSpy().and.returnValue(EMPTY);
      expect(keeping()(request, next)).toBe(EMPTY);
      expect(next.calls.argsFor(0)[0]).toBe(request);
    }
  });

  it("leaves the library's own requests alone, but not the application's background ones", async () => {
    watch(widgetService().api.getAll());
    inContext(() => cachedResource(() => '/api/me'));
    TestBed.tick();
    watch(app.client.get(TAGS, { context: new HttpContext().set(IS_BACKGROUND, true) }));
    for (const url of [API, '/api/me', TAGS]) answer(app.http.expectOne(url), 200, []);
    const keys = Object.keys(app.mock.snapshot()).filter((key) => key.startsWith('@nes/saved'));
    expect(keys).toEqual(['@nes/saved:/api/tags']);
  });

  it('keeps nothing on the server', async () => {
    app = startIntercepted({ providers: [{ provide: PLATFORM_ID, useValue: 'server' }] });
    await app.read(TAGS, 200, 'private');
    expect(app.mock.snapshot()).toEqual({});
  });

  describe('in a chain', () => {
    const rewrite = (request, next) =>
      next(request).pipe(catchError(() => throwError(() => new Error('Sorry'))));
    const unwrap = (request, next) =>
      next(request).pipe(
        map((event) =>
          event instanceof HttpResponse ? event.clone({ body: event.body.data }) : event,
        ),
      );

    for (const place of ['first', 'last']) {
      it(`works ${place}, beside interceptors that unwrap bodies and hide statuses`, async () => {
        const interceptors =
          place === 'first' ? [keeping(), rewrite, unwrap] : [rewrite, unwrap, keeping()];
        app = startIntercepted({ interceptors, recovery: true });
        const end = (status: number) => {
          const seen = app.ask(TAGS);
          if (status) seen.request.event(headerEvent(status));
          answer(seen.request, status);
          return seen.values[0] ? [seen.values[0].body, savedAt(seen.values[0])] : `${seen.error}`;
        };
        await app.read(TAGS, 200, { data: 'kept' });
        const copy = ['kept', Date.now()];
        expect([0, 503, 403, 0, 404, 0].map(end)).toEqual([
          copy,
          copy,
          'Error: Sorry',
          copy,
          'Error: Sorry',
          'Error: Sorry',
        ]);
      });
    }

    it('ends as a later interceptor does that swallows the error', async () => {
      const swallow = (request, next) => next(request).pipe(catchError(() => EMPTY));
      app = startIntercepted({ interceptors: [keeping(), swallow] });
      const seen = app.ask(TAGS);
      answer(seen.request, 403);
      expect(seen).toEqual(having({ values: [], error: undefined, done: true }));
    });

    it("takes a second one's copy for no answer of the server's", async () => {
      app = startIntercepted({ interceptors: [keeping(), keeping({ namespaced: false })] });
      await app.read(TAGS, 200, 'kept');
      const before = app.mock.snapshot();
      await pass(1000);
      expect(await app.copyOf(TAGS)).toBe('kept');
      expect([app.mock.snapshot(), app.connectivity.online()]).toEqual([before, false]);
    });

    it('lets no answer from the transfer cache replace a copy', async () => {
      let isHydrating = false;
      const transfer = (request, next) =>
        isHydrating ? of(new HttpResponse({ body: 'built' })) : next(request);
      app = startIntercepted({ interceptors: [keeping(), transfer] });
      TestBed.inject(TransferState).set(makeStateKey<number>('any'), 1);
      await app.read(TAGS, 200, 'newer');
      isHydrating = true;
      for (const url of [TAGS, '/api/other'])
        expect(watch(app.client.get(url)).values).toEqual(['built']);
      isHydrating = false;
      expect([await app.copyOf(TAGS), await app.copyOf('/api/other')]).toEqual(['newer', 'built']);
    });

    it('passes on, and reports, a body that JSON cannot hold', async () => {
      const body = { tags: new Set(['a']) };
      app = startIntercepted({ interceptors: [keeping(), () => of(new HttpResponse({ body }))] });
      expect(watch(app.client.get(TAGS)).values).toEqual([body]);
      await settle();
      expect([`${app.faults}`, app.mock.snapshot()]).toEqual([
        jasmine.stringContaining('body.tags (Set)'),
        {},
      ]);
    });
  });

  for (const [name, value] of [
    ['match', undefined],
    ['timeout', 0],
    ['ttl', NaN],
    ['max', 1.5],
    ['max', '3'],
    ['headers', 'Link'],
  ]) {
    it(`refuses ${name}: ${value}`, () => {
      expect(() => offlineReadsInterceptor({ match: () => true, [`${name}`]: value })).toThrowError(
        new RegExp(`${name} must`),
      );
    });
  }
});
