import { signal } from '@angular/core';
import { cachedResource, withNamespace } from 'ngx-entity-storage';
import { z } from 'zod';
import { having, pass, settle, startBare, useMockClock } from '../../http/spec-support/widget-app';
import { inContext, load, stateOf } from '../spec-support/resource-app';

describe('cachedResource', () => {
  useMockClock();
  let app: ReturnType<typeof startBare>;
  const url = signal<string | undefined>('/me');
  const ann = { name: 'Ann' };
  beforeEach(() => {
    app = startBare();
    url.set('/me');
  });

  const create = (options = {}) => inContext(() => cachedResource(url, options));
  const restart = () => (app = startBare({ seed: app.mock.snapshot() }));

  for (const body of [ann, [1, 2], 'text', null]) {
    it(`has ${JSON.stringify(body)} offline after a restart`, () => {
      const first = create();
      load(app, 200, body);
      expect(stateOf(first)).toEqual(['resolved', 'network', body]);
      restart();
      const second = create();
      expect(stateOf(second)).toEqual(['reloading', 'cache', body]);
      load(app, 0);
      expect([stateOf(second), second.fetchedAt()]).toEqual([
        ['resolved', 'cache', body],
        Date.now(),
      ]);
    });
  }

  it('is an error on 404, and forgets the old answer', () => {
    const resource = create();
    load(app, 200, ann);
    resource.reload();
    load(app, 404);
    expect(resource.error()).toEqual(having({ status: 404 }));
    expect(JSON.stringify(app.mock.snapshot())).not.toContain('Ann');
  });

  it("gives the schema's output, and keeps the cache when an answer is refused", async () => {
    const resource = create({ schema: z.object({ name: z.string().toUpperCase() }) });
    load(app, 200, ann);
    resource.reload();
    load(app, 200, { name: 5 });
    await settle();
    expect(stateOf(resource)).toEqual(['resolved', 'cache', { name: 'ANN' }]);
    expect(`${app.faults}`).toContain('name');

    restart();
    expect(create({ schema: z.number() }).status()).toBe('loading');
  });

  it('forgets an answer after its ttl, but does not take it off the page', async () => {
    const resource = create({ ttl: 1000 });
    load(app, 200, ann);
    await pass(1001);
    expect(resource.value()).toEqual(ann);
    restart();
    expect(create({ ttl: 1000 }).status()).toBe('loading');
  });

  it('keeps the last 50 answers', () => {
    create();
    for (let count = 0; count < 60; count++) {
      url.set(`/stats/${count}`);
      load(app, 200, { count });
    }
    const keys = Object.keys(app.mock.snapshot()).filter((key) => key.startsWith('@nes/row'));
    expect(keys.length).toBe(50);
    expect(keys.filter((key) => key.endsWith('/stats/9'))).toEqual([]);
  });

  it("keeps each user's answers apart, unless it is told not to", () => {
    const user = signal('ann');
    app = startBare({ features: [withNamespace(user)] });
    const own = create();
    load(app, 200, ann);
    const shared = inContext(() => cachedResource(() => '/version', { namespaced: false }));
    load(app, 200, 7);
    user.set('bob');
    expect([stateOf(own), shared.value()]).toEqual([['loading', 'none', undefined], 7]);
  });
});
