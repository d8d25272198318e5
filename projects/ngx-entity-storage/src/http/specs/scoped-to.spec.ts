import { computed } from '@angular/core';
import { scopedTo } from 'ngx-entity-storage';
import { OutboxApp, startOutboxApp } from '../../outbox/spec-support/outbox-app';
import {
  answer,
  API,
  bolt,
  having,
  nut,
  useMockClock,
  watch,
  widgetService,
} from '../spec-support/widget-app';

const pin = { id: 3, name: 'pin' };
const PARTS = { url: `${API}/{widgetId}/parts`, itemUrl: '/api/parts/{id}' };

describe('URLs that share a store', () => {
  useMockClock();
  let app: OutboxApp;
  let parts: OutboxApp['api'];
  const start = (seed?) => {
    app = startOutboxApp({ seed });
    parts = widgetService(PARTS, { key: 'parts' }).api;
  };
  beforeEach(() => start());

  const of = (widgetId) => scopedTo(parts, { widgetId });

  function read(source, status: number, body?: unknown) {
    jasmine.clock().tick(1);
    const seen = watch<unknown>(source);
    answer(app.http.expectOne({ method: 'GET' }), status, body);
    return seen.values[0];
  }

  it('are filled as text, in a path and in a query, with one service for the same values', () => {
    const { api } = widgetService({ url: '/{a}/x?b={b}' }, { key: 'other' });
    const scoped = computed(() => scopedTo(api, { a: '../{b}?', b: 'x&y=#' }))();
    watch(scoped.getAll());
    expect(app.http.expectOne(() => true).request.url).toBe('/..%2F%7Bb%7D%3F/x?b=x%26y%3D%23');
    expect(of(1)).toBe(of('1'));
  });

  it('name a placeholder that has no usable value', () => {
    for (const widgetId of [undefined, null, '', '..', NaN]) {
      expect(() => of(widgetId)).toThrow(
        having({ code: 'invalid', message: jasmine.stringContaining('{widgetId}') }),
      );
    }
  });

  it('each keep their own rows, offline and after a restart', () => {
    read(of(1).getAll(), 200, [nut, bolt]);
    read(of(2).getAll(), 200, [pin]);
    read(of(3).getAll(), 200, []);
    start(app.mock.snapshot());
    expect([1, 2, 3, 4].map((id) => read(of(id).getAll(), 0))).toEqual([
      [nut, bolt],
      [pin],
      [],
      [],
    ]);
    expect([3, 4].map((id) => of(id).status().source)).toEqual(['cache', 'none']);
    expect([of(2).entities(), parts.entities()]).toEqual([[pin], [nut, bolt, pin]]);
  });

  it('replace only their own rows, and leave one that another list has too', () => {
    read(of(1).getAll(), 200, [bolt, nut]);
    read(of(2).getAll(), 200, [nut, pin]);
    read(of(1).getAll(), 200, []);
    expect([of(1).entities(), parts.entities()]).toEqual([[], [nut, pin]]);
  });

  it("do not lose each other's first lists, whichever comes first", () => {
    const other = widgetService({ url: '/api/spares', store: app.store }).api;
    const [first, second] = [watch(app.api.getAll()), watch(other.getAll())];
    answer(app.http.expectOne('/api/spares'), 200, [nut, pin]);
    answer(app.http.expectOne(API), 200, [bolt, nut]);
    expect([first.values, second.values]).toEqual([[[bolt, nut]], [[nut, pin]]]);
    expect([read(other.getAll(), 0), read(app.api.getAll(), 0)]).toEqual([
      [nut, pin],
      [bolt, nut],
    ]);
    expect(app.api.entities().length).toBe(3);
  });

  it("give none of another service's rows to one that has never read", () => {
    const other = widgetService({ url: '/api/spares' }).api;
    read(app.api.getAll(), 200, [bolt]);
    expect(read(other.getAll(), 0)).toEqual([]);
    expect(other.status().source).toBe('none');
  });

  it('show a create under its parent only, while it is pending and after', async () => {
    read(of(1).getAll(), 200, [bolt]);
    watch(of(1).add({ name: 'nut' }));
    expect([of(1).entities().length, of(2).entities()]).toEqual([2, []]);
    expect((await app.respond(201, nut)).url).toBe(`${API}/1/parts`);
    watch(of(1).remove(1));
    expect((await app.respond(204)).url).toBe('/api/parts/1');
    start(app.mock.snapshot());
    expect([of(1).entities(), of(2).entities()]).toEqual([[nut], []]);
  });

  it("keep a new parent's children under its real id", async () => {
    app.connectivity.workOffline(true);
    const { id } = watch(app.api.add({ name: 'bolt' })).values[0];
    watch(of(id).add({ name: 'nut' }));
    expect(watch(of(id).getAll()).values).toEqual([[having({ name: 'nut' })]]);

    start(app.mock.snapshot());
    await app.respond(201, bolt);
    expect(of(1).entities()).toEqual([having({ name: 'nut' })]);
    expect((await app.respond(201, nut)).url).toBe(`${API}/1/parts`);
    expect([of(id).entities(), of(1).entities()]).toEqual([[nut], [nut]]);
  });

  it('send the url as it stands where they are not scoped', () => {
    watch(parts.getAll());
    expect(app.http.expectOne(() => true).request.url).toBe(PARTS.url);
  });
});
