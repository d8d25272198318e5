import { listResource } from 'ngx-entity-storage';
import { bolt, nut, useMockClock, watch, Widget } from '../../http/spec-support/widget-app';
import { OutboxApp, startOutboxApp } from '../../outbox/spec-support/outbox-app';
import { inContext, load, stateOf } from '../spec-support/resource-app';

describe('listResource with matches', () => {
  useMockClock();
  let app: OutboxApp;
  beforeEach(() => void (app = startOutboxApp()));

  const list = (given) => inContext(() => listResource<Widget, number>(app.api, given));
  const meta = () => 1;
  const options = {
    params: () => ({ q: 'n' }),
    matches: ({ name }) => name.startsWith('n'),
    meta,
  };

  it('lets a new entity in, while it is pending and after', async () => {
    const [matching, plain] = [list(options), list({ params: options.params })];
    load(app, 200, [nut]);
    watch(app.api.add({ name: 'nail' }));
    watch(app.api.add({ name: 'pin' }));
    const names = (resource) => resource.value().map(({ name }) => name);
    expect([names(matching), names(plain)]).toEqual([['nut', 'nail'], ['nut']]);
    await app.respond(201, { id: 3, name: 'nail' });
    await app.respond(201, { id: 4, name: 'pin' });
    jasmine.clock().tick(1);
    watch(app.api.getAll());
    // The bare list may leave out what a query finds.
    load(app, 200, [{ id: 3, name: 'nail' }]);
    expect(matching.value()).toEqual([nut, { id: 3, name: 'nail' }]);
  });

  it('answers a query that was never cached, with no meta', () => {
    const resource = list(options);
    load(app, 0);
    expect(resource.status()).toBe('error');
    app.store.addMany([bolt, nut]);
    expect([stateOf(resource), resource.meta()]).toEqual([['resolved', 'cache', [nut]], undefined]);
  });
});
