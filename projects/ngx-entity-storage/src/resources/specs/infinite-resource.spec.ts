import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { infiniteResource, LOCAL_STORAGE } from 'ngx-entity-storage';
import {
  answer,
  API,
  having,
  startApp,
  useMockClock,
  watch,
  Widget,
} from '../../http/spec-support/widget-app';
import { startOutboxApp } from '../../outbox/spec-support/outbox-app';
import { inContext, load, requestsOf } from '../spec-support/resource-app';

const rows = (...ids: number[]) => ids.map((id) => ({ id, name: `w${id}` }));
const idsIn = (list) => list.value().map(({ id }) => id);

describe('infiniteResource', () => {
  useMockClock();
  let app;
  beforeEach(() => void (app = startApp()));

  const next = ({ rows, rowCount }) => (rows.length === 2 ? { offset: rowCount } : null);
  const open = (options = {}) =>
    inContext(() =>
      infiniteResource<Widget>(app.api, { params: () => ({ limit: 2 }), next, ...options }),
    );

  function more(list, status: number, body?: unknown) {
    list.loadMore();
    return load(app, status, body);
  }

  function withTwoPages(options = {}) {
    const list = open(options);
    load(app, 200, rows(1, 2));
    more(list, 200, rows(3, 4));
    return list;
  }

  it('shows its pages as one list, each row once, until there is no more', () => {
    const list = open({ meta: ({ body }) => body.length });
    load(app, 200, rows(1, 2));
    list.loadMore();
    list.loadMore();
    expect([list.status(), list.loadingMore(), idsIn(list)]).toEqual(['resolved', true, [1, 2]]);
    expect(load(app, 200, rows(2, 3))).toBe(`${API}?limit=2&offset=2`);
    expect(more(list, 200, rows(4))).toBe(`${API}?limit=2&offset=4`);
    expect([idsIn(list), list.hasMore(), list.loadingMore()]).toEqual([[1, 2, 3, 4], false, false]);
    expect<unknown>(list.meta()).toBe(1);
    list.loadMore();
    expect(requestsOf(app)).toEqual([]);
  });

  it('counts the rows that fromRow skips, as an offset must', () => {
    app = startApp({ api: { fromRow: (row) => (row.id === 2 ? null : row) } });
    const list = open({ next: ({ rowCount }) => ({ offset: rowCount }) });
    load(app, 200, rows(1, 2));
    expect(more(list, 200, rows(3))).toBe(`${API}?limit=2&offset=2`);
  });

  for (const [status, error] of [
    [0, { code: 'offline' }],
    [403, { status: 403 }],
  ] as const) {
    it(`keeps its pages when the next gets status ${status}, and can try again`, () => {
      const list = withTwoPages();
      more(list, status);
      expect([idsIn(list), list.hasMore(), list.moreError()]).toEqual([
        [1, 2, 3, 4],
        true,
        having(error),
      ]);
      more(list, 200, rows(5));
      expect([idsIn(list), list.moreError()]).toEqual([[1, 2, 3, 4, 5], undefined]);
    });
  }

  it('goes on through the cached pages offline, also after a restart', () => {
    withTwoPages();
    const storage = TestBed.inject(LOCAL_STORAGE);
    const stored = { ...storage };
    app = startApp();
    for (const [key, text] of Object.entries(stored))
      TestBed.inject(LOCAL_STORAGE).setItem(key, text);

    const list = open();
    load(app, 0);
    more(list, 0);
    expect([idsIn(list), list.source(), list.moreError()]).toEqual([
      [1, 2, 3, 4],
      'cache',
      undefined,
    ]);
    more(list, 0);
    expect(list.moreError()).toEqual(having({ code: 'offline' }));
  });

  it('reloads as many pages as are shown, and swaps them at once', () => {
    const list = withTwoPages();
    list.reload();
    load(app, 200, rows(9, 1));
    expect([list.status(), idsIn(list)]).toEqual(['reloading', [1, 2, 3, 4]]);
    load(app, 200, rows(2, 3));
    expect([list.status(), idsIn(list), requestsOf(app)]).toEqual(['resolved', [9, 1, 2, 3], []]);
  });

  it('keeps all pages when a reload is cut off, and its own pages wake nothing', () => {
    app = startApp({ recovery: true });
    const list = withTwoPages();
    list.reload();
    load(app, 200, rows(9, 1));
    load(app, 503);
    expect([list.source(), idsIn(list), requestsOf(app)]).toEqual(['cache', [1, 2, 3, 4], []]);
  });

  it('puts loadMore() off until a reload has ended', () => {
    const list = open();
    load(app, 200, rows(1, 2));
    list.loadMore();
    const [overtaken] = requestsOf(app);
    list.reload();
    load(app, 200, rows(9, 1));
    expect(overtaken.cancelled).toBeTrue();
    load(app, 200, rows(2));
    expect(idsIn(list)).toEqual([9, 1, 2]);
  });

  it('starts anew when its parameters change', () => {
    const q = signal('a');
    const list = withTwoPages({ params: () => ({ q: q() }) });
    list.loadMore();
    const [old] = requestsOf(app);
    q.set('b');
    expect([list.status(), list.loadingMore(), list.hasMore()]).toEqual(['loading', false, false]);
    expect(load(app, 200, rows(7, 8))).toBe(`${API}?q=b`);
    expect([idsIn(list), old.cancelled]).toEqual([[7, 8], true]);
  });

  it('puts new rows that match first, and follows edits and deletes', () => {
    app = startOutboxApp();
    const list = withTwoPages({ matches: ({ name }) => name.startsWith('w') });
    for (const name of ['w-old', 'other', 'w-new']) watch(app.api.add({ name }));
    watch(app.api.remove(1));
    watch(app.api.patch(3, { name: 'other' }));
    expect(list.value()?.map(({ name }) => name)).toEqual(['w-new', 'w-old', 'w2', 'w4']);
  });

  it("gives next the server's rows, whatever is pending", () => {
    app = startOutboxApp();
    app.store.addMany(rows(1, 2));
    watch(app.api.remove(2));
    const list = open();
    load(app, 200, rows(1, 2));
    expect([idsIn(list), list.hasMore()]).toEqual([[1], true]);
  });

  it('takes a first page with no parameters for a page, which evicts nothing', () => {
    app.store.addMany(rows(7));
    const list = open({ params: undefined });
    expect(list.status()).toBe('loading');
    load(app, 200, rows(1, 2));
    expect([idsIn(list), app.store.getAll()]).toEqual([[1, 2], rows(7, 1, 2)]);
  });

  it("asks a link's query of its own URL, and ends where a page is repeated", () => {
    const list = open({
      next: ({ pageNumber }) => `https://elsewhere.test/x?page=${pageNumber + 1}`,
    });
    load(app, 200, rows(1));
    expect(more(list, 200, rows(1))).toBe(`${API}?limit=2&page=2`);
    expect([list.hasMore(), list.moreError()]).toEqual([false, undefined]);
  });

  const faults = {
    'next failed (broken)': () => {
      throw new Error('broken');
    },
    'next asks again for ?limit=2': () => ({ limit: 2 }),
  };
  for (const [message, next] of Object.entries(faults)) {
    it(`shows the page, and says that ${message}`, () => {
      const list = open({ next });
      answer(requestsOf(app)[0], 200, rows(1, 2));
      expect([idsIn(list), list.hasMore()]).toEqual([[1, 2], false]);
      expect((list.moreError() as Error).message).toContain(message);
    });
  }

  it('refuses to start without next', () => {
    expect(() => open({ next: undefined })).toThrowError(/next must be a function/);
  });
});
