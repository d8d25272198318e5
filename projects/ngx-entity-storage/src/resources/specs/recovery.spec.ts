import { HttpHeaderResponse, HttpHeaders } from '@angular/common/http';
import { TestBed } from '@angular/core/testing';
import { entityResource, IS_BACKGROUND, listResource } from 'ngx-entity-storage';
import { catchError, throwError } from 'rxjs';
import {
  answer,
  API,
  bolt,
  nut,
  startApp,
  useMockClock,
  watch,
} from '../../http/spec-support/widget-app';
import { startOutboxApp } from '../../outbox/spec-support/outbox-app';
import {
  fakeVisibility,
  inContext,
  load,
  namesIn,
  requestsOf,
  stateOf,
} from '../spec-support/resource-app';

describe('A resource that loads again by itself', () => {
  useMockClock();
  let app, setVisibility;
  beforeEach(() => {
    setVisibility = fakeVisibility();
    app = startApp({ recovery: true });
  });

  const list = (options = {}) => inContext(() => listResource(app.api, options));
  const after = (milliseconds: number) => {
    jasmine.clock().tick(milliseconds);
    return requestsOf(app);
  };
  const readElsewhere = () => {
    watch(app.api.getById(1));
    answer(app.http.expectOne(`${API}/1`), 200, bolt);
  };

  describe('after an outage', () => {
    it('waits twice as long each time, up to a minute, and asks in the background', () => {
      spyOn(Math, 'random').and.returnValue(0);
      const resource = list();
      let [request] = requestsOf(app);
      expect(request.request.context.get(IS_BACKGROUND)).toBeFalse();
      for (const seconds of [1, 2, 4, 8, 16, 32, 60, 60]) {
        answer(request, 0);
        expect(after(seconds * 1000 - 1)).toEqual([]);
        [request] = after(1);
        expect(request.request.context.get(IS_BACKGROUND)).toBeTrue();
      }
      answer(request, 200, [bolt]);
      expect(stateOf(resource)).toEqual(['resolved', 'network', [bolt]]);
      expect(after(600_000)).toEqual([]);
    });

    it('keeps to a Retry-After whose error an interceptor has replaced', () => {
      const replace = (request, next) =>
        next(request).pipe(catchError(() => throwError(() => new Error('Oh no'))));
      app = startApp({ recovery: true, interceptors: [replace] });
      list();
      const [request] = requestsOf(app);
      const headers = new HttpHeaders({ 'Retry-After': '120' });
      request.event(new HttpHeaderResponse({ status: 429, headers }));
      answer(request, 429);
      expect(after(119_999)).toEqual([]);
      expect(after(1).length).toBe(1);
    });

    it('rests while the page is hidden, and asks once on return', () => {
      list();
      load(app, 503);
      setVisibility('hidden');
      expect(after(600_000)).toEqual([]);
      setVisibility('visible');
      dispatchEvent(new Event('focus'));
      load(app, 503);
      expect(requestsOf(app)).toEqual([]);
    });

    it('asks as soon as another request succeeds', () => {
      const resource = list();
      load(app, 503);
      readElsewhere();
      load(app, 200, [nut]);
      expect(resource.value()).toEqual([nut]);
    });

    it('acts once on a hint that came during the load', () => {
      list();
      const [request] = requestsOf(app);
      dispatchEvent(new Event('online'));
      answer(request, 0);
      load(app, 0);
      expect(requestsOf(app)).toEqual([]);
    });

    it('falls back on waiting if each retry comes with a success, as of an interceptor', () => {
      list();
      let tries = 0;
      for (
        let requests = requestsOf(app);
        requests.length && tries < 50;
        requests = requestsOf(app)
      ) {
        tries++;
        readElsewhere();
        answer(requests[0], 0);
      }
      expect(tries).toBe(6);
      expect(after(60_000).length).toBe(1);
    });

    it('keeps to Retry-After, whatever else succeeds', () => {
      list();
      load(app, 429, null, { 'Retry-After': '30' });
      readElsewhere();
      expect(after(29_999)).toEqual([]);
      expect(after(1).length).toBe(1);
    });

    for (const [what, status, body] of [
      ['a refusal', 403, null],
      ['an answer that is no list', 200, {}],
    ] as const) {
      it(`does not repeat ${what}`, () => {
        list();
        load(app, status, body);
        readElsewhere();
        expect(after(600_000)).toEqual([]);
      });
    }

    it('does nothing of this on the mock, unless the spec asks', () => {
      app = startApp();
      list();
      load(app, 503);
      readElsewhere();
      setVisibility('visible');
      expect(after(600_000)).toEqual([]);
    });
  });

  describe('after the writes that its query missed', () => {
    async function answerWhileAWriteWaits(recovery: boolean) {
      app = startOutboxApp({ recovery });
      watch(app.api.add({ name: 'nail' }));
      const [create] = await app.requests();
      const resource = list({ params: () => ({ open: true }) });
      load(app, 200, [bolt]);
      expect(requestsOf(app)).toEqual([]);
      answer(create, 201, { id: 3, name: 'nail' });
      const requests = [...(await app.requests()), ...requestsOf(app)];
      return { resource, requests };
    }

    it('asks once more when they are delivered', async () => {
      const { resource, requests } = await answerWhileAWriteWaits(true);
      expect(requests.map(({ request }) => request.context.get(IS_BACKGROUND))).toEqual([true]);
      answer(requests[0], 200, [bolt, { id: 3, name: 'nail' }]);
      expect(namesIn(resource)).toEqual(['bolt', 'nail']);
      expect(requestsOf(app)).toEqual([]);
    });

    it('does not on the mock, unless the spec asks', async () => {
      expect((await answerWhileAWriteWaits(false)).requests).toEqual([]);
    });
  });

  describe('with refreshEvery', () => {
    const refreshEvery = 5000;
    beforeEach(() => void (app = startApp()));

    it('asks in the background once the value is that old, and keeps it meanwhile', () => {
      const resource = list({ refreshEvery });
      load(app, 200, [bolt]);
      expect(after(4999)).toEqual([]);
      const [request] = after(1);
      expect(request.request.context.get(IS_BACKGROUND)).toBeTrue();
      expect(resource.value()).toEqual([bolt]);
      answer(request, 503);
      answer(after(5000)[0], 200, [nut]);
      expect(resource.value()).toEqual([nut]);
    });

    it('keeps to Retry-After, and goes on after a refusal', () => {
      const resource = list({ refreshEvery });
      load(app, 429, null, { 'Retry-After': '120' });
      expect(after(119_999)).toEqual([]);
      answer(after(1)[0], 401);
      answer(after(5000)[0], 200, [nut]);
      expect(resource.value()).toEqual([nut]);
    });

    it('counts from the latest read that brought the value', () => {
      inContext(() => entityResource(app.api, () => 1, { refreshEvery }));
      load(app, 200, bolt);
      after(3000);
      readElsewhere();
      expect(after(4999)).toEqual([]);
      expect(after(1).length).toBe(1);
    });

    it('waits while the page is hidden, and on return asks only for an old value', () => {
      list({ refreshEvery });
      load(app, 200, [bolt]);
      setVisibility('hidden');
      expect(after(60_000)).toEqual([]);
      setVisibility('visible');
      load(app, 200, [bolt]);
      setVisibility('visible');
      expect(requestsOf(app)).toEqual([]);
    });

    it('stops with its injector', () => {
      list({ refreshEvery });
      load(app, 200, [bolt]);
      TestBed.resetTestingModule();
      jasmine.clock().tick(60_000);
      expect(app.http.match(() => true)).toEqual([]);
    });

    for (const bad of [0, -1, NaN, '5']) {
      it(`refuses ${typeof bad} ${bad}`, () => {
        expect(() => list({ refreshEvery: bad })).toThrowError(/refreshEvery.*above 0/);
      });
    }
  });
});
