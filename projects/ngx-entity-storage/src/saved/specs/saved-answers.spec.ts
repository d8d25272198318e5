import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  cachedResource,
  Outbox,
  SavedResponses,
  withNamespace,
  withOutbox,
} from 'ngx-entity-storage';
import { z } from 'zod';
import {
  answer,
  bolt,
  having,
  pass,
  settle,
  startApp,
  startBare,
  useMockClock,
  watch,
} from '../../http/spec-support/widget-app';
import { inContext, load, stateOf } from '../../resources/spec-support/resource-app';
import { RELEASED_ANSWERS, RELEASED_AT } from '../spec-support/released-answers';

describe('The answers of cachedResource', () => {
  useMockClock();
  let app: ReturnType<typeof startBare>;
  beforeEach(() => (app = startBare()));

  const open = (url: string, options = {}) => inContext(() => cachedResource(() => url, options));
  const stored = () => JSON.stringify(app.mock.snapshot());
  const big = (letter: string) => letter.repeat(2000);

  describe('that release 0.2.0 stored', () => {
    it('are shown, with their age and their expiry', async () => {
      jasmine.clock().mockDate(new Date(RELEASED_AT));
      app = startBare({ seed: RELEASED_ANSWERS, features: [withNamespace('ann')] });
      const all = [
        open('/me'),
        open('/find?q="a"'),
        open('/version', { namespaced: false }),
        open('/gone'),
      ];
      expect(all.map((one) => [one.value(), one.fetchedAt()])).toEqual([
        [{ name: 'Anna' }, RELEASED_AT],
        [[1, 2], RELEASED_AT - 1000],
        [7, RELEASED_AT - 1000],
        [undefined, null],
      ]);
      await pass(59_000);
      expect(all[1].hasValue()).toBeFalse();
    });

    it('are stored as they were then, so that an old tab reads them', () => {
      app = startBare({ features: [withNamespace('ann')] });
      const me = open('/me');
      load(app, 200, { name: 'Ann' });
      jasmine.clock().tick(1000);
      open('/find?q="a"', { ttl: 60_000 });
      load(app, 200, [1, 2]);
      open('/gone');
      load(app, 404);
      open('/version', { namespaced: false });
      load(app, 200, 7);
      jasmine.clock().tick(1000);
      me.reload();
      load(app, 200, { name: 'Anna' });

      const withoutOrders = (keys: object) =>
        Object.entries(keys)
          .map(([key, text]) => [key, text.replace(/"order":\d+/, '')])
          .sort();
      expect(withoutOrders(app.mock.snapshot())).toEqual(withoutOrders(RELEASED_ANSWERS));
    });
  });

  it('come from one request for identical resources, which each check with their own schema', () => {
    const named = () => ({ schema: z.object({ name: z.string() }) });
    const all = [open('/me', named()), open('/me', named()), open('/me', { schema: z.number() })];
    load(app, 200, { name: 'Ann' });
    expect(all.map((one) => one.status())).toEqual(['resolved', 'resolved', 'error']);
    expect(all[1].value()).toEqual({ name: 'Ann' });
  });

  it('are still asked for while any of the resources that share a request waits', () => {
    const url = signal<string | undefined>('/me');
    inContext(() => cachedResource(url));
    const second = open('/me');
    TestBed.tick();
    url.set(undefined);
    load(app, 200, 'Ann');
    expect(second.value()).toBe('Ann');
  });

  it('are asked for anew after a write, and the older request undoes nothing', () => {
    const { api, ...rest } = startApp();
    app = rest;
    const first = open('/stats');
    TestBed.tick();
    const older = app.http.expectOne('/stats');
    watch(api.update(bolt));
    answer(app.http.expectOne({ method: 'PUT' }), 200, bolt);
    const second = open('/stats');
    load(app, 200, 'new');
    answer(older, 200, 'old');
    expect([first.value(), second.value()]).toEqual(['new', 'new']);
  });

  it('keep their value, as the same object, when the server repeats it', () => {
    const me = open('/me');
    load(app, 200, { name: 'Ann' });
    const before = me.value();
    me.reload();
    load(app, 200, { name: 'Ann' });
    expect(me.value()).toBe(before);
  });

  it("follow another tab's answer, and its removal", () => {
    const me = open('/me');
    load(app, 200, 'Ann');
    const [key, text] = Object.entries(app.mock.snapshot()).find(([key]) => key.includes('row'))!;
    app.mock.otherTab().setItem(key, text.replace('Ann', 'Anna'));
    expect(me.value()).toBe('Anna');
    app.mock.otherTab().removeItem(key);
    expect(me.value()).toBeUndefined();
  });

  it('give way to unsent work, oldest first, and stay on the page', async () => {
    app = startBare({ features: [withOutbox()] });
    const first = open('/first');
    load(app, 200, big('a'));
    open('/second');
    load(app, 200, big('b'));
    app.connectivity.workOffline(true);
    await settle();
    app.mock.fill();

    watch(TestBed.inject(Outbox).send({ method: 'POST', url: '/likes', body: {} }));
    await settle();

    expect(TestBed.inject(Outbox).pending().length).toBe(1);
    expect([stored().includes(big('a')), stored().includes(big('b'))]).toEqual([false, true]);
    expect(first.value()).toBe(big('a'));
  });

  it('are shown from memory if one can never fit, and the others stay', async () => {
    open('/small');
    load(app, 200, 'kept');
    app.mock.fill();
    const large = open('/large');
    load(app, 200, big('a'));
    await settle();
    expect(stateOf(large)).toEqual(['resolved', 'network', big('a')]);
    expect(app.faults).toEqual([having({ code: 'quota' })]);
    expect(stored()).toContain('kept');
  });

  it('are shown, and not stored, while no namespace is known', () => {
    app = startBare({ features: [withNamespace(() => null)] });
    const me = open('/me');
    load(app, 200, 'Ann');
    expect([me.value(), stored()]).toEqual(['Ann', '{}']);
  });

  for (const [name, signOut] of Object.entries({
    clearNamespace: () => app.monitor.clearNamespace('ann'),
    'SavedResponses.clear': () => void TestBed.inject(SavedResponses).clear(),
  })) {
    it(`go with ${name}, also those on their way`, () => {
      app = startBare({ features: [withNamespace('ann')] });
      const me = open('/me');
      load(app, 200, 'Ann');
      const late = open('/late');
      TestBed.tick();
      signOut();
      load(app, 200, 'secret');
      expect([me.value(), late.value(), stored()]).toEqual([undefined, undefined, '{}']);
    });
  }

  it('are asked for once a temporary id in the URL is real', async () => {
    const { api, ...rest } = startApp({ features: [withOutbox()] });
    app = rest;
    app.connectivity.workOffline(true);
    const added = watch(api.add({ name: 'bolt' }));
    await settle();
    const stats = open(`/stats/${added.values[0].id}`);
    TestBed.tick();
    expect(stats.status()).toBe('resolved');
    app.connectivity.workOffline(false);
    await settle();
    answer(app.http.expectOne({ method: 'POST' }), 201, bolt);
    await settle();
    expect(load(app, 200, 5)).toBe('/stats/1');
  });

  it('are replaced, and reported, if they are damaged', async () => {
    app = startBare({ seed: { '@nes/row:"ngx-entity-storage.responses":/me': '{"@nes":{"or' } });
    const me = open('/me');
    expect(me.status()).toBe('loading');
    load(app, 200, 'Ann');
    await settle();
    expect([me.value(), app.faults]).toEqual(['Ann', [having({ code: 'corrupt' })]]);
  });

  it('refuse a ttl that cannot work', () => {
    expect(() => open('/me', { ttl: 0 })).toThrowError(/ttl/);
  });
});
