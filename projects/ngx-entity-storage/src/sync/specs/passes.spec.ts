import { PLATFORM_ID } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { IS_BACKGROUND, StorageError } from 'ngx-entity-storage';
import { answer, having, startApp, useMockClock, watch } from '../../http/spec-support/widget-app';
import { stateOf } from '../../resources/spec-support/resource-app';
import { asked, idsOf, page, reply, SINCE, sync, widgets } from '../spec-support/sync-app';

describe('a pass of syncedResource', () => {
  let app: ReturnType<typeof startApp>;
  const start = (options = {}) => (app = startApp({ api: { listPath: 'rows' }, ...options }));
  const failure = (text: string, code = 'invalid') =>
    having({ code, message: jasmine.stringContaining(text) });

  /** A resource whose first pass has brought the widgets 1 to 3. */
  function synced(options = {}) {
    const resource = sync(app, options);
    page(app, widgets(1, 2, 3));
    resource.reload();
    return resource;
  }

  useMockClock();
  beforeEach(() => start());

  it('stores each page as it comes, and has a value only after the last', () => {
    const resource = sync(app, { params: { limit: 2 } });
    expect(page(app, widgets(1, 2), 'https://elsewhere.example/x?page=2#top')).toBe('limit=2');

    expect([stateOf(resource), resource.loadedCount()]).toEqual([
      ['loading', 'none', undefined],
      2,
    ]);
    expect(idsOf(app.api.entities())).toEqual([1, 2]);
    const second = asked(app);
    expect(second.request.urlWithParams).toBe('/api/widgets?limit=2&page=2');
    expect(second.request.context.get(IS_BACKGROUND)).toBeTrue();

    answer(second, 200, { rows: widgets(3) });
    expect(stateOf(resource)).toEqual(['resolved', 'network', widgets(1, 2, 3)]);
    expect([resource.loadedCount(), resource.fetchedAt()]).toEqual([3, Date.now()]);
  });

  it('tells next of the page, and counts skipped rows and deletions, as an offset must', () => {
    start({ api: { listPath: 'rows', fromRow: (row) => (row.id === 2 ? null : row) } });
    const next = jasmine.createSpy().and.returnValues({ offset: 3 }, null);
    sync(app, { next });
    page(app, [...widgets(1, 2), { deleted: 9 }]);
    expect(page(app, widgets(3))).toBe('offset=3');

    expect(next.calls.allArgs()).toEqual([
      [having({ rows: widgets(1), pageNumber: 1, rowCount: 3 })],
      [having({ rows: widgets(3), pageNumber: 2, rowCount: 4 })],
    ]);
  });

  it("then asks for changes since the server's first Date, less a minute", () => {
    const resource = sync(app, { params: { limit: 2 } });
    page(app, widgets(1, 2), '?page=2');
    reply(app, 200, { rows: widgets(3) }, { Date: 'Tue, 04 Mar 2031 09:00:00 GMT' });

    resource.reload();
    expect(page(app, [{ id: 4, name: 'w4' }, { deleted: 2 }], { page: 2 })).toBe(
      `limit=2&after=${SINCE}`,
    );
    expect(page(app, [{ id: 1, name: 'new' }])).toBe(`limit=2&after=${SINCE}&page=2`);
    expect(resource.value()).toEqual([{ id: 1, name: 'new' }, ...widgets(3, 4)]);
  });

  it('does not lay the next page over a link to changes, and reads its plus as a space', () => {
    synced({ params: { top: 9 }, changesQuery: () => '/delta?token=a+b%2Bc' });
    expect(page(app, [], '?skip=1')).toBe('top=9&token=a b+c');
    expect(page(app, [])).toBe('top=9&skip=1');
  });

  it('takes a row and its deletion in the order of the page', () => {
    const resource = synced();
    page(app, [{ deleted: 1 }, ...widgets(1, 2), { deleted: 2 }]);
    expect(idsOf(resource.value())).toEqual([1, 3]);
  });

  it('is whole without a Date, and names the header to expose', () => {
    const warn = spyOn(console, 'warn');
    const resource = sync(app);
    reply(app, 200, { rows: widgets(1, 2) }, {} as never);
    resource.reload();

    expect([page(app, widgets(2)), idsOf(resource.value())]).toEqual(['', [2]]);
    expect(warn).toHaveBeenCalledOnceWith(jasmine.stringContaining('Expose-Headers: Date'));
  });

  it('is whole at once after a 410', () => {
    const resource = synced();
    reply(app, 410);
    expect([page(app, widgets(3)), idsOf(resource.value())]).toEqual(['', [3]]);
  });

  it('is whole after a day', () => {
    const resource = synced();
    page(app, []);
    jasmine.clock().tick(24 * 3600_000 - 1);
    resource.reload();
    expect(page(app, [])).toContain('after');
    jasmine.clock().tick(1);
    resource.reload();
    expect([page(app, []), resource.value()]).toEqual(['', []]);
  });

  it('runs once more before it removes rows of several pages, and removes what both missed', () => {
    const resource = synced({ fullSyncEvery: 0 });
    page(app, widgets(1), '?page=2');
    page(app, []);
    expect(idsOf(resource.value())).toEqual([1, 2, 3]);

    expect(page(app, widgets(3), '?page=2')).toBe('');
    page(app, []);
    expect(stateOf(resource)).toEqual(['resolved', 'network', widgets(1, 3)]);
  });

  it('removes nothing after a 206 that no next follows', () => {
    const resource = synced({ fullSyncEvery: 0, next: undefined });
    reply(app, 206, { rows: widgets(1) });
    expect(idsOf(resource.value())).toEqual([1, 2, 3]);
  });

  it('undoes and removes nothing that is newer than it', () => {
    const resource = synced({ fullSyncEvery: 0 });
    const read = asked(app);
    watch(app.api.update({ id: 1, name: 'mine' }));
    watch(app.api.add({ name: 'w4' }));
    watch(app.api.remove(2));
    app.http.expectOne({ method: 'PUT' }).flush({ id: 1, name: 'mine' });
    app.http.expectOne({ method: 'POST' }).flush(widgets(4)[0]);
    app.http.expectOne({ method: 'DELETE' }).flush(null);

    answer(read, 200, { rows: widgets(1, 2) });
    expect(resource.value()).toEqual([{ id: 1, name: 'mine' }, ...widgets(4)]);
  });

  it('ends at a page that repeats the one before', () => {
    const resource = sync(app, { next: ({ pageNumber }) => ({ page: pageNumber + 1 }) });
    page(app, widgets(1, 2));
    page(app, widgets(1, 2));
    expect([resource.status(), resource.loadedCount()]).toEqual(['resolved', 2]);
  });

  const faults = {
    'next repeats the request': [{}, widgets(4), '?page=2'],
    'has no query': [{}, widgets(4), '/api/widgets/page/3'],
    'not 3': [{}, widgets(4), 3],
    'its "cursor" is null': [{}, widgets(4), { cursor: null }],
    'next failed (oops)': [
      { next: ({ pageNumber }) => (pageNumber === 1 ? '?page=2' : oops()) },
      widgets(4),
    ],
    '"id" must be': [{}, [{ name: 'no id' }]],
    "a deleted row's id": [{}, [{ deleted: {} }]],
    'must be an array': [{}, null],
  };
  for (const [text, [options, rows, next]] of Object.entries(faults)) {
    it(`ends with an error that says: ${text}`, () => {
      app.store.add(widgets(1)[0]);
      const resource = sync(app, options as object);
      page(app, widgets(2), '?page=2');
      page(app, rows as unknown[], next);

      expect(resource.error()).toEqual(failure(text));
      expect(idsOf(app.store.getAll())?.slice(0, 2)).toEqual([1, 2]);
    });
  }

  it('removes no row if changesQuery throws', () => {
    app.store.add(widgets(1)[0]);
    const resource = sync(app, { changesQuery: oops });
    page(app, widgets(2));
    expect(resource.error()).toEqual(failure('changesQuery failed (oops)'));
    expect(idsOf(app.store.getAll())).toEqual([1, 2]);
  });

  it('ends on full storage, keeps what was stored, and is whole the next time', () => {
    const resource = synced();
    app.mock.fill();
    page(app, [{ deleted: 1 }, { id: 4, name: 'x'.repeat(5000) }], '?page=2');
    expect([resource.error(), idsOf(app.api.entities())]).toEqual([
      failure('', 'quota'),
      [1, 2, 3],
    ]);
    app.http.verify();

    resource.reload();
    expect(page(app, widgets(1, 2, 3))).toBe('');
  });

  it('refuses to go past 100,000 pages', () => {
    sync(app);
    page(app, widgets(1), '?page=2');
    const seed = app.mock.snapshot();
    const key = '@nes/http:"widgets":/api/widgets';
    start({ seed: { ...seed, [key]: seed[key].replace('"pageNumber":2', '"pageNumber":99999') } });

    const resource = sync(app);
    page(app, widgets(2), '?page=100000');
    page(app, widgets(3), '?page=100001');
    expect(resource.error()).toEqual(failure('limit of 100,000 pages'));
  });

  it('is shared by resources with the same params, and refused to one with others', () => {
    const [one, same, other] = [sync(app), sync(app), sync(app, { params: { a: 1 } })];
    page(app, widgets(1));
    app.http.verify();
    expect([one.value(), same.value()]).toEqual([widgets(1), widgets(1)]);
    expect(other.error()).toEqual(failure('a service has one sync'));
  });

  it('refuses params that are a function, and a fullSyncEvery that is no time', () => {
    expect(() => sync(app, { params: (() => ({})) as never })).toThrowError(StorageError, /params/);
    expect(() => sync(app, { fullSyncEvery: NaN })).toThrowError(StorageError, /fullSyncEvery/);
  });

  it('reads one page on the server, and stores nothing', () => {
    start({ providers: [{ provide: PLATFORM_ID, useValue: 'server' }] });
    const resource = sync(app);
    page(app, widgets(1, 2), '?page=2');
    TestBed.tick();

    app.http.verify();
    expect([resource.value(), resource.loadedCount()]).toEqual([widgets(1, 2), 2]);
    expect(app.mock.snapshot()).toEqual({});
  });
});

function oops(): never {
  throw new Error('oops');
}
