import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { listResource, scopedTo, withNamespace } from 'ngx-entity-storage';
import { having, startApp, useMockClock, watch } from '../../http/spec-support/widget-app';
import { startOutboxApp } from '../../outbox/spec-support/outbox-app';
import { inContext, stateOf } from '../../resources/spec-support/resource-app';
import { STORED_SYNC } from '../spec-support/format';
import { asked, idsOf, page, reply, SINCE, sync, widgets } from '../spec-support/sync-app';

describe('synced rows and their position', () => {
  const api = { listPath: 'rows' };
  let app: ReturnType<typeof startApp>;
  const start = (options = {}) => (app = startApp({ api, ...options }));
  const restart = (options = {}) => start({ seed: app.mock.snapshot(), ...options });

  function synced(options = {}) {
    const resource = sync(app, options);
    page(app, widgets(1, 2, 3));
    return resource;
  }

  function offline(read) {
    const seen = watch(read);
    reply(app, 0);
    return seen.values[0];
  }

  useMockClock();
  beforeEach(() => start());

  it('are stored in the format of the fixture, which opens', () => {
    const resource = sync(app, { params: { limit: 1 } });
    page(app, widgets(1));
    resource.reload();
    page(app, widgets(2), '?page=2');
    const parsed = (stored) => Object.values<string>(stored).map((text) => JSON.parse(text));
    expect(parsed(app.mock.snapshot())).toEqual(
      jasmine.arrayWithExactContents(parsed(STORED_SYNC)),
    );

    start({ seed: STORED_SYNC });
    expect(sync(app, { params: { limit: 1 } }).value()).toEqual(widgets(1, 2));
    expect(page(app, [])).toBe(`limit=1&after=${SINCE}&page=2`);
  });

  it('take a damaged state for none', () => {
    for (const damage of ['"sync":7,"x":{', '"sync":{"storedCount":"2"},"x":{']) {
      const key = '@nes/http:"widgets":/api/widgets';
      start({ seed: { ...STORED_SYNC, [key]: STORED_SYNC[key].replace('"sync":{', damage) } });
      const resource = sync(app);
      expect([page(app, widgets(2)), resource.value()]).toEqual(['', widgets(2)]);
    }
  });

  it('answer the resource, getAll and getById offline after a restart', () => {
    synced();
    restart();
    expect(offline(app.api.getAll())).toEqual(widgets(1, 2, 3));
    expect(offline(app.api.getById(2))).toEqual(widgets(2)[0]);
    const resource = sync(app);
    reply(app, 0);
    expect(stateOf(resource)).toEqual(['resolved', 'cache', widgets(1, 2, 3)]);
  });

  it("answer a paged service's getAll offline, in place of its first page", () => {
    start({ api: { ...api, paged: true } });
    synced();
    watch(app.api.getAll());
    page(app, widgets(1));
    expect(offline(app.api.getAll())).toEqual(widgets(1, 2, 3));
  });

  it('do not pass for the list until the first pass has ended, which goes on after a restart', () => {
    const cut = sync(app);
    page(app, widgets(1), '?page=2');
    reply(app, 0);
    expect(cut.error()).toEqual(having({ code: 'offline' }));
    expect([offline(app.api.getAll()), app.api.status().source]).toEqual([[], 'none']);

    restart();
    const resource = sync(app);
    expect(reply(app, 200, { rows: widgets(2) }, {} as never)).toBe('page=2');
    expect([resource.value(), resource.loadedCount()]).toEqual([widgets(1, 2), 2]);
    resource.reload();
    expect(page(app, [])).toBe(`after=${SINCE}`);
  });

  it('lose no row to a pass that was cut off, after which a whole one is still due', () => {
    app.store.add(widgets(9)[0]);
    const resource = sync(app);
    page(app, widgets(1), '?page=2');
    reply(app, 503);
    resource.reload();
    page(app, widgets(2));
    expect(idsOf(resource.value())).toEqual([9, 1, 2]);

    resource.reload();
    expect([page(app, widgets(1, 2)), idsOf(resource.value())]).toEqual(['', [1, 2]]);
  });

  it('start over when the stored cursor is no longer good, but not for a 401', () => {
    const resource = sync(app);
    page(app, widgets(1), '?cursor=a');
    reply(app, 401);
    resource.reload();
    expect(reply(app, 400)).toBe('cursor=a');
    expect([page(app, widgets(2)), resource.value()]).toEqual(['', widgets(2)]);
  });

  const losses: Record<string, () => unknown> = {
    'clear()': () => app.store.clear(),
    'clear() and a row of the application': () => [app.store.clear(), app.store.add(widgets(8)[0])],
    'clear() and a read by id': () => {
      app.store.clear();
      watch(app.api.getById(1));
      reply(app, 200, widgets(1)[0]);
    },
    'a wipe of the rows alone': () => app.mock.local.removeItem('widgets'),
    'the removal of one row': () => app.store.remove(2),
  };
  for (const [name, lose] of Object.entries(losses)) {
    it(`are fetched whole after ${name}`, () => {
      synced();
      lose();
      restart();
      const resource = sync(app);
      expect([page(app, widgets(1, 2)), idsOf(resource.value())]).toEqual(['', [1, 2]]);
    });
  }

  it('are not fetched whole after a delete or a 404', () => {
    const resource = synced();
    watch(app.api.remove(1));
    app.http.expectOne({ method: 'DELETE' }).flush(null);
    watch(app.api.getById(2));
    reply(app, 404);
    resource.reload();
    expect([page(app, []), resource.value()]).toEqual([`after=${SINCE}`, widgets(3)]);
  });

  it('are fetched whole with a new version, and shown meanwhile', () => {
    synced();
    restart({ store: { version: 2, migrations: { 2: (old) => old } } });
    expect([idsOf(sync(app).value()), page(app, [])]).toEqual([[1, 2, 3], '']);
  });

  it('do not pass for those of other params, also if the pass for those is cut off', () => {
    synced();
    restart();
    const resource = sync(app, { params: { a: 1 } });
    expect([resource.value(), page(app, widgets(7), '?page=2')]).toEqual([undefined, 'a=1']);
    reply(app, 503);
    expect(resource.hasValue()).toBeFalse();

    resource.reload();
    expect([page(app, widgets(7, 8)), resource.value()]).toEqual(['a=1', widgets(7, 8)]);
    resource.reload();
    expect(page(app, [])).toBe(`a=1&after=${SINCE}`);
  });

  it('start over after a day, if the server keeps failing on the stored cursor', () => {
    const resource = sync(app);
    page(app, widgets(1), '?cursor=a');
    reply(app, 500);
    jasmine.clock().tick(24 * 3600_000);
    resource.reload();
    expect(page(app, widgets(1))).toBe('');
  });

  it('are not counted once the store is cleared', () => {
    const resource = synced();
    app.store.clear();
    expect([resource.value(), resource.loadedCount()]).toEqual([undefined, 0]);
  });

  it('are no list once some have expired, and are fetched whole', () => {
    start({ store: { ttl: 1000 } });
    const resource = synced();
    jasmine.clock().tick(500);
    resource.reload();
    page(app, widgets(4));
    jasmine.clock().tick(500);
    expect([resource.value(), idsOf(app.api.entities())]).toEqual([undefined, [4]]);

    resource.reload();
    expect([page(app, widgets(1, 4)), idsOf(resource.value())]).toEqual(['', [4, 1]]);
  });

  it('start over when the store is cleared in mid-pass', () => {
    const resource = sync(app);
    page(app, widgets(1), '?page=2');
    app.store.clear();
    page(app, widgets(2));
    expect(resource.hasValue()).toBeFalse();
    expect([page(app, widgets(1, 2)), idsOf(resource.value())]).toEqual(['', [2, 1]]);
  });

  it('are evicted by no other list', () => {
    const resource = synced();
    const list = inContext(() => listResource(app.api));
    page(app, widgets(1));
    expect([idsOf(resource.value()), idsOf(list.value())]).toEqual([
      [1, 2, 3],
      [1, 2, 3],
    ]);
  });

  it('do not give way on full storage, though a query brought them first', () => {
    app = startOutboxApp({ api });
    watch(app.api.getAll({ params: { page: 1 } }));
    page(app, widgets(1, 2));
    const resource = synced();
    app.mock.fill();
    app.connectivity.workOffline(true);

    const added = watch(app.api.add({ name: 'x' }));
    expect([added.error, idsOf(resource.value())]).toEqual([having({ code: 'quota' }), [1, 2, 3]]);
  });

  it('show pending writes, whose rows a whole pass leaves', () => {
    app = startOutboxApp({ api });
    const resource = synced({ fullSyncEvery: 0 });
    watch(app.api.patch(2, { name: 'mine' }));
    resource.reload();
    page(app, widgets(1));
    expect(resource.value()).toEqual([...widgets(1), { id: 2, name: 'mine' }]);
  });

  it('are kept apart for each scope', () => {
    start({ api: { ...api, url: '/api/{shop}/widgets' } });
    const [a, b] = ['a', 'b'].map((shop) => ({ api: scopedTo(app.api, { shop }) }));
    const first = sync(a, { fullSyncEvery: 0 });
    page(app, widgets(1, 2, 3));
    const second = sync(b, { params: { other: 1 } });
    page(app, widgets(3, 4));

    first.reload();
    page(app, widgets(1));
    second.reload();
    expect(page(app, [])).toBe(`other=1&after=${SINCE}`);
    expect([first.value(), second.value()].map(idsOf)).toEqual([[1], [3, 4]]);
    expect(idsOf(app.store.getAll())).toEqual([1, 3, 4]);
  });

  it('belong to a namespace, whose change ends a pass', () => {
    const user = signal<string | null>('ann');
    start({ features: [withNamespace(user)] });
    const resource = sync(app);
    page(app, widgets(1), '?page=2');
    const anns = asked(app);

    user.set('bob');
    expect([page(app, widgets(7)), anns.cancelled, resource.value()]).toEqual([
      '',
      true,
      widgets(7),
    ]);
    user.set(null);
    TestBed.tick();
    expect(resource.status()).toBe('idle');
    user.set('ann');
    expect([page(app, widgets(2)), resource.value()]).toEqual(['page=2', widgets(1, 2)]);
  });
});
