import { ApplicationRef, Component, computed, Injector, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { listResource, scopedTo, withNamespace } from 'ngx-entity-storage';
import {
  answer,
  API,
  bolt,
  having,
  nut,
  pass,
  settle,
  useMockClock,
  watch,
  Widget,
  widgetService,
} from '../../http/spec-support/widget-app';
import { OutboxApp, startOutboxApp } from '../../outbox/spec-support/outbox-app';
import { inContext, load, stateOf } from '../spec-support/resource-app';

describe('listResource', () => {
  useMockClock();
  let app: OutboxApp;
  const page = signal<number | undefined>(1);
  beforeEach(() => {
    app = startOutboxApp();
    page.set(1);
  });

  const list = (options = {}) => inContext(() => listResource<Widget, number>(app.api, options));
  const params = () => (page() ? { page: page() } : undefined);
  const meta = ({ headers }) => Number(headers.get('Total'));

  it('loads, and after a restart shows the cache and its meta at once', () => {
    const first = list({ params, meta });
    expect([stateOf(first), first.isLoading(), first.hasValue()]).toEqual([
      ['loading', 'none', undefined],
      true,
      false,
    ]);
    load(app, 200, [bolt], { Total: '9' });
    expect([stateOf(first), first.meta()]).toEqual([['resolved', 'network', [bolt]], 9]);

    const fetchedAt = Date.now();
    jasmine.clock().tick(1000);
    app = startOutboxApp({ seed: app.mock.snapshot() });
    const second = list({ params, meta });
    expect([stateOf(second), second.meta(), second.fetchedAt()]).toEqual([
      ['reloading', 'cache', [bolt]],
      9,
      fetchedAt,
    ]);
    load(app, 200, [nut], { Total: '8' });
    expect([stateOf(second), second.meta(), second.fetchedAt()]).toEqual([
      ['resolved', 'network', [nut]],
      8,
      Date.now(),
    ]);
  });

  it('cancels the old request when the parameters change, and is idle without any', () => {
    const resource = list({ params });
    TestBed.tick();
    const old = app.http.expectOne(`${API}?page=1`);
    page.set(2);
    expect(load({ http: app.http }, 200, [nut])).toBe(`${API}?page=2`);
    expect([old.cancelled, resource.value()]).toEqual([true, [nut]]);
    page.set(undefined);
    TestBed.tick();
    expect([stateOf(resource), resource.reload()]).toEqual([['idle', 'none', undefined], false]);
    app.http.verify();
  });

  it('ignores an answer that comes between a change and its effect, and equal parameters', () => {
    const unrelated = signal(0);
    const resource = list({ params: () => (unrelated(), params()) });
    TestBed.tick();
    page.set(2);
    answer(app.http.expectOne(`${API}?page=1`), 200, [bolt]);
    expect(stateOf(resource)).toEqual(['loading', 'none', undefined]);
    load(app, 200, [nut]);
    unrelated.set(1);
    TestBed.tick();
    app.http.verify();
  });

  it('has a state of its own', () => {
    const [all, one] = [list(), list({ params })];
    TestBed.tick();
    answer(app.http.expectOne(API), 200, [bolt]);
    answer(app.http.expectOne(`${API}?page=1`), 403);
    expect(stateOf(all)).toEqual(['resolved', 'network', [bolt]]);
    expect(stateOf(one)).toEqual(['error', 'none', having({ status: 403 })]);
    expect(() => one.value()).toThrowError(/error state/);
  });

  it('resolves to the cache in an outage, and loads again when the network is back', () => {
    const resource = list();
    load(app, 200, [bolt]);
    expect([resource.reload(), resource.reload()]).toEqual([true, false]);
    expect(stateOf(resource)).toEqual(['reloading', 'network', [bolt]]);
    load(app, 0);
    expect(stateOf(resource)).toEqual(['resolved', 'cache', [bolt]]);
    window.dispatchEvent(new Event('online'));
    load(app, 200, [nut]);
    expect(stateOf(resource)).toEqual(['resolved', 'network', [nut]]);
    window.dispatchEvent(new Event('online'));
    expect(resource.isLoading()).toBeFalse();
  });

  it('errors with nothing cached, and loads again once any request gets through', () => {
    const resource = list({ params });
    load(app, 500);
    expect(resource.error()).toEqual(having({ name: 'HttpErrorResponse', status: 500 }));
    resource.reload();
    load(app, 0);
    expect(resource.error()).toEqual(having({ code: 'offline' }));
    watch(app.api.getById(2));
    load(app, 200, nut);
    load(app, 200, []);
    expect(stateOf(resource)).toEqual(['resolved', 'network', []]);
  });

  it("follows pending writes and another tab's, and does not notify for other rows", async () => {
    const resource = list({ params });
    load(app, 200, [bolt]);
    let runs = 0;
    const value = computed(() => (runs++, resource.value()));
    value();
    app.connectivity.workOffline(true);
    watch(app.api.update(nut));
    app.store.add({ id: 3, name: 'pin' });
    expect([value(), runs]).toEqual([[bolt], 1]);

    watch(app.api.patch(1, { stock: 1 }));
    app.mock.otherTab().setItem('widgets', JSON.stringify([{ id: 1, name: 'theirs' }]));
    await settle();
    expect(value()).toEqual([{ id: 1, name: 'theirs', stock: 1 }]);
    watch(app.api.remove(1));
    expect(stateOf(resource)).toEqual(['resolved', 'network', []]);
  });

  it('switches with the namespace, and empties without a request when it is cleared', () => {
    const user = signal('ann');
    app = startOutboxApp({ features: [withNamespace(user)] });
    const resource = list({ params });
    load(app, 200, [bolt]);
    user.set('bob');
    expect(stateOf(resource)).toEqual(['loading', 'none', undefined]);
    load(app, 200, [nut]);
    app.monitor.clearNamespace('bob');
    TestBed.tick();
    expect(resource.value()).toEqual([]);
    app.http.verify();
  });

  it('follows a scope, and asks for a new parent once that has its id', async () => {
    const parts = widgetService({ url: `${API}/{id}/parts` }, { key: 'parts' }).api;
    app.connectivity.workOffline(true);
    const { id } = watch(app.api.add({ name: 'bolt' })).values[0];
    const resource = inContext(() => listResource(() => scopedTo(parts, { id })));
    TestBed.tick();
    expect(stateOf(resource)).toEqual(['resolved', 'cache', []]);
    app.connectivity.workOffline(false);
    await app.respond(201, bolt);
    expect(load(app, 200, [nut])).toBe(`${API}/1/parts`);
    expect(resource.value()).toEqual([nut]);
  });

  it('keeps showing an answer that has expired, has given way, or found no room', async () => {
    app = startOutboxApp({ store: { ttl: 1000 } });
    const expiring = list({ params });
    load(app, 200, [bolt]);
    await pass(2000);
    expect([app.store.getAll(), expiring.value()]).toEqual([[], [bolt]]);

    app = startOutboxApp();
    const evicted = list({ params });
    load(app, 200, [bolt]);
    app.mock.fill();
    const unsaved = list({ params: () => ({ page: 2 }) });
    const big = { id: 2, name: 'x'.repeat(5000) };
    load(app, 200, [big]);
    expect([app.store.getAll(), evicted.value(), unsaved.value()]).toEqual([[], [bolt], [big]]);
  });

  it('errors on parameters that throw, and keeps the list when meta does', async () => {
    const broken = () => {
      throw new Error('broken');
    };
    expect(list({ params: broken }).error()?.message).toBe('broken');
    const resource = list({ meta: broken });
    load(app, 200, [bolt]);
    await settle();
    expect([resource.value(), `${app.faults}`]).toEqual([
      [bolt],
      jasmine.stringContaining('broken'),
    ]);
  });

  it('takes an injector, and stops with it', () => {
    expect(() => listResource(app.api)).toThrowError(/listResource.*injection context/);
    const injector = Injector.create({ providers: [], parent: TestBed.inject(Injector) });
    const resource = listResource(app.api, { injector });
    TestBed.tick();
    injector.destroy();
    expect([app.http.expectOne(API).cancelled, resource.status()]).toEqual([true, 'idle']);
  });

  it('renders in a template, which is not stable until the answer has come', async () => {
    @Component({
      template: `@for (widget of widgets.value(); track widget.id) {
        {{ widget.name }}
      }`,
    })
    class Page {
      readonly widgets = listResource(app.api);
    }
    const fixture = TestBed.createComponent(Page);
    await pass(0);
    const stable = TestBed.inject(ApplicationRef).whenStable();
    await expectAsync(stable).toBePending();
    load(app, 200, [bolt]);
    await pass(0);
    await stable;
    expect(fixture.nativeElement.textContent).toContain('bolt');
  });
});
