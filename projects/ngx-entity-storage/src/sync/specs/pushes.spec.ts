import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { applyPushes, listResource, scopedTo, withNamespace } from 'ngx-entity-storage';
import { Subject } from 'rxjs';
import {
  answer,
  having,
  settle,
  startApp,
  watch,
  Widget,
} from '../../http/spec-support/widget-app';
import { startOutboxApp } from '../../outbox/spec-support/outbox-app';
import { inContext } from '../../resources/spec-support/resource-app';
import { asked, idsOf, page, SINCE, sync, widgets } from '../spec-support/sync-app';

describe('applyPushes', () => {
  const api = { listPath: 'rows' };
  let app: ReturnType<typeof startApp>;

  function connect(service = app.api) {
    const pushes = new Subject<object>();
    return { pushes, push: (push) => pushes.next(push), seen: watch(applyPushes(service, pushes)) };
  }

  beforeEach(() => (app = startApp({ api })));

  it('changes a synced list, emits for each push, and leaves the position good', () => {
    const resource = sync(app);
    page(app, widgets(1, 2));
    const { push, seen } = connect();
    push({ rows: [...widgets(3), { id: 1, name: 'new' }] });
    push({ removedIds: [2] });

    expect([resource.value(), seen.values.length]).toEqual([
      [{ id: 1, name: 'new' }, ...widgets(3)],
      2,
    ]);
    resource.reload();
    expect(page(app, [])).toBe(`after=${SINCE}`);
  });

  it('lets a row join a query by matches, and takes a deleted one out', () => {
    const matches = ({ id }: Widget) => id !== 4;
    const query = inContext(() => listResource(app.api, { params: () => ({ q: 1 }), matches }));
    page(app, widgets(1, 2));
    connect().push({ rows: widgets(3, 4), removedIds: [1] });
    expect(idsOf(query.value())).toEqual([2, 3]);
  });

  it('moves a changed row into and out of a query by matches', () => {
    app.store.add(widgets(2)[0]);
    const matches = ({ name }: Widget) => name === 'w1';
    const query = inContext(() => listResource(app.api, { params: () => ({ q: 1 }), matches }));
    page(app, widgets(1));
    expect(idsOf(query.value())).toEqual([1]);
    connect().push({
      rows: [
        { id: 1, name: 'other' },
        { id: 2, name: 'w1' },
      ],
    });
    expect(idsOf(query.value())).toEqual([2]);
  });

  it("lets a row join only its own scope's list", () => {
    app = startApp({ api: { ...api, url: '/api/{shop}/widgets' } });
    const [a, b] = ['a', 'b'].map((shop) => scopedTo(app.api, { shop }));
    const many = Array.from({ length: 1200 }, (_, id) => id + 1);
    const resource = sync({ api: a });
    page(app, []);
    connect(a).push({ rows: widgets(...many) });
    expect([idsOf(resource.value()), b.entities()]).toEqual([many, []]);
  });

  it('is not undone by an answer that was asked for earlier', () => {
    const resource = sync(app);
    const read = asked(app);
    connect().push({ rows: [{ id: 1, name: 'new' }, ...widgets(3)], removedIds: [2] });
    answer(read, 200, { rows: widgets(1, 2) });
    expect(resource.value()).toEqual([{ id: 1, name: 'new' }, ...widgets(3)]);
  });

  it('keeps pending writes on top', () => {
    app = startOutboxApp({ api });
    app.store.add(widgets(1)[0]);
    watch(app.api.patch(1, { stock: 5 }));
    connect().push({ rows: [{ id: 1, name: 'new', stock: 1 }] });
    expect(app.api.entities()).toEqual([{ id: 1, name: 'new', stock: 5 }]);
  });

  it('maps rows with fromRow, and ignores a lower version', () => {
    app = startApp({ api: { versionKey: 'stock', fromRow: (row) => row.widget } });
    const { push } = connect();
    for (const stock of [9, 10, 2]) push({ rows: [{ widget: { id: 1, name: 'a', stock } }] });
    expect(app.store.getAll()).toEqual([{ id: 1, name: 'a', stock: 10 }]);
  });

  it('reports a bad push, stores none of it, and goes on', async () => {
    const { push, seen } = connect();
    const bad = [
      null,
      'text',
      widgets(1)[0],
      { rows: {} },
      { rows: [...widgets(1), {}] },
      { removedIds: [null] },
    ];
    [...bad, { rows: widgets(2) }].forEach(push);
    await settle();

    expect(app.faults).toEqual(bad.map(() => having({ code: 'invalid' })));
    expect([app.store.getAll(), seen.values.length]).toEqual([widgets(2), 1]);
  });

  it('completes when the namespace changes, and stores nothing for the next user', () => {
    const user = signal('ann');
    app = startApp({ api, features: [withNamespace(user)] });
    const [busy, quiet] = [connect(), connect()];
    user.set('bob');
    busy.push({ rows: widgets(1) });
    TestBed.tick();

    expect([busy.seen.done, quiet.seen.done, quiet.pushes.observed]).toEqual([true, true, false]);
    expect(app.store.getAll()).toEqual([]);
  });
});
