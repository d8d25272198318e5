import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  Outbox,
  SavedResponses,
  withIndexedDb,
  withNamespace,
  withOutbox,
} from 'ngx-entity-storage';
import { catchError, retry, Subject, switchMap } from 'rxjs';
import { html, reply } from '../../http/spec-support/replies';
import { answer, having, settle, watch } from '../../http/spec-support/widget-app';
import { keeping, startIntercepted } from '../spec-support/intercepted-app';

const [TAGS, ME] = ['/api/tags', '/me'];
const both = () => [keeping(), keeping({ match: ({ url }) => url === ME, namespaced: false })];

for (const [place, features] of Object.entries({
  localStorage: [],
  IndexedDB: [withIndexedDb()],
})) {
  describe(`The interceptor's copies in ${place}`, () => {
    const user = signal<string | null>(null);
    let app: ReturnType<typeof startIntercepted>;
    const start = (interceptors: unknown[]) =>
      (app = startIntercepted({ features: [withNamespace(user), ...features], interceptors }));
    const copyFor = (name: string | null, url = TAGS) => (user.set(name), app.copyOf(url));
    beforeEach(() => {
      user.set('ann');
      start(both());
    });

    it('belong to the namespace that asked, even if the answer comes later', async () => {
      const late = app.ask(TAGS);
      user.set('bob');
      answer(late.request, 200, 'of Ann');
      expect([await copyFor('bob'), await copyFor(null), await copyFor('ann')]).toEqual([
        'none',
        'none',
        'of Ann',
      ]);
    });

    it('are not given to a caller once the user has changed', async () => {
      await app.read(TAGS, 200, 'of Ann');
      const late = app.ask(TAGS);
      user.set('bob');
      answer(late.request, 0);
      await settle();
      expect(late.error).toEqual(having({ status: 0 }));
    });

    it('are not made while no namespace is known', async () => {
      user.set(null);
      expect((await app.read(TAGS, 200, 'public')).body).toBe('public');
      expect([await copyFor(null), await copyFor('ann'), app.faults]).toEqual(['none', 'none', []]);
    });

    const signedIn = new Subject<void>();
    const repeaters = {
      'subscribes again': (request, next) =>
        next(request).pipe(retry({ count: 1, delay: () => signedIn })),
      'sends a clone': (request, next) =>
        next(request).pipe(catchError(() => signedIn.pipe(switchMap(() => next(request.clone()))))),
    };
    for (const [how, repeat] of Object.entries(repeaters)) {
      for (const where of ['earlier', 'later']) {
        it(`are not made if an interceptor ${where} in the chain ${how} for the next user`, async () => {
          let isRepeating = true;
          const sometimes = (request, next) =>
            isRepeating ? repeat(request, next) : next(request);
          start(where === 'earlier' ? [sometimes, keeping()] : [keeping(), sometimes]);
          const seen = app.ask(TAGS);
          answer(seen.request, 401);
          user.set('bob');
          signedIn.next();
          answer(app.http.expectOne(TAGS), 200, 'of either');
          seen.stop();
          isRepeating = false;
          expect(seen.values).toEqual([having({ body: 'of either' })]);
          expect([await copyFor('ann'), await copyFor('bob')]).toEqual(['none', 'none']);
        });
      }
    }

    it('outside any namespace are there before the user is known, also working offline', async () => {
      const all = keeping({ match: () => true });
      start([all, both()[1]]);
      await app.read(ME, 200, 'Ann');
      expect(await copyFor(null, ME)).toBe('Ann');
      app.connectivity.workOffline(true);
      const seen = watch(app.client.get(ME));
      await settle();
      expect(seen.values).toEqual(['Ann']);
    });

    for (const [ending, reaction] of Object.entries({
      'a 401': { status: 401 },
      'a 403': { status: 403 },
      'a redirect to a sign-in page': { ...html(200), redirect: '/login?next=/me' },
    })) {
      it(`outside any namespace go with ${ending}, which the application sees`, async () => {
        await app.read(ME, 200, 'Ann');
        const seen = app.ask(ME);
        reply(seen.request, reaction);
        await settle();
        expect(seen.error).toEqual(having({ status: reaction.status }));
        expect(await app.copyOf(ME)).toBe('none');
      });
    }

    it('outside any namespace stand in for the page of a Wi-Fi login', async () => {
      await app.read(ME, 200, 'Ann');
      const seen = app.ask(ME);
      reply(seen.request, html(200));
      await settle();
      expect(seen.values).toEqual([having({ body: 'Ann' })]);
    });

    it('outside any namespace go with the clearing of any', async () => {
      await app.read(ME, 200, 'Ann');
      await app.read(TAGS, 200, 'of Ann');
      app.monitor.clearNamespace('somebody else');
      expect([await app.copyOf(ME), await app.copyOf(TAGS)]).toEqual(['none', 'of Ann']);
    });

    const signOuts = {
      clearNamespace: () => app.monitor.clearNamespace('ann'),
      'SavedResponses.clear': () => void TestBed.inject(SavedResponses).clear(),
    };
    for (const [name, signOut] of Object.entries(signOuts)) {
      it(`go with ${name}, also those on their way, while another user's stay`, async () => {
        user.set('bob');
        await app.read(TAGS, 200, 'of Bob');
        user.set('ann');
        await app.read(ME, 200, 'Ann');
        const late = [app.ask(TAGS), app.ask(ME)];
        answer(app.ask('/api/just').request, 200, 'of Ann');

        signOut();
        for (const { request } of late) answer(request, 200, 'late');

        for (const url of [TAGS, ME, '/api/just']) expect(await app.copyOf(url)).toBe('none');
        await app.read(ME, 200, 'Ann again');
        expect([await app.copyOf(ME), await copyFor('bob')]).toEqual(['Ann again', 'of Bob']);
      });
    }

    it('are not made of an answer that was on its way when another tab signed out', async () => {
      const setItem = app.mock.local.setItem as jasmine.Spy;
      await TestBed.inject(SavedResponses).clear();
      const writes = setItem.calls.allArgs();
      const late = [app.ask(TAGS), app.ask(ME)];
      for (const [key, text] of writes) app.mock.otherTab().setItem(key, text);
      for (const { request } of late) answer(request, 200, 'late');
      expect([await app.copyOf(TAGS), await app.copyOf(ME)]).toEqual(['none', 'none']);
    });
  });
}

describe("The interceptor's copies", () => {
  it('give way to unsent work before the page has made a read, and that of /me last', async () => {
    let app = startIntercepted({ interceptors: both() });
    for (const url of [ME, '/api/1', '/api/2']) await app.read(url, 200, 'x'.repeat(2000));
    app = startIntercepted({
      interceptors: both(),
      features: [withOutbox()],
      seed: app.mock.snapshot(),
    });
    app.connectivity.workOffline(true);
    await settle();
    app.mock.fill();

    watch(TestBed.inject(Outbox).send({ method: 'POST', url: '/likes', body: {} }));
    await settle();

    expect(TestBed.inject(Outbox).pending().length).toBe(1);
    const left = Object.keys(app.mock.snapshot()).filter((key) => key.includes('@nes/saved:'));
    expect(left.sort()).toEqual(['@nes/saved:/api/2', '@nes/shared:@nes/saved:/me']);
  });

  it('do not hang a read if storage is full and removes nothing', async () => {
    const app = startIntercepted();
    await app.read(TAGS, 200, 'kept');
    app.mock.fill();
    (app.mock.local.removeItem as jasmine.Spy).and.stub();
    expect((await app.read('/api/other', 200, 'given')).body).toBe('given');
    expect(app.faults).toEqual([having({ code: 'quota' })]);
  });

  it('make clear() reject if they cannot be removed', async () => {
    const app = startIntercepted();
    await app.read(TAGS, 200, 'kept');
    (app.mock.local.removeItem as jasmine.Spy).and.throwError('refused');
    await expectAsync(TestBed.inject(SavedResponses).clear()).toBeRejectedWith(
      having({ code: 'unavailable' }),
    );
  });
});
