import { listResource, scopedTo } from 'ngx-entity-storage';
import { having, useMockClock, watch, Widget } from '../../http/spec-support/widget-app';
import { OutboxApp, startOutboxApp } from '../../outbox/spec-support/outbox-app';
import { inContext, load, namesIn } from '../spec-support/resource-app';

const bolt = { id: 1, name: 'bolt', stock: 5 };
const nut = { id: 2, name: 'nut', stock: 5 };
const pin = { id: 3, name: 'pin', stock: 0 };

describe('A list with matches', () => {
  useMockClock();
  let app: OutboxApp;
  beforeEach(() => void (app = startOutboxApp()));

  const list = (options, api = app.api) => inContext(() => listResource<Widget>(api, options));
  const byStock = (inStock: boolean, api = app.api) =>
    list({ params: () => ({ inStock }), matches: ({ stock }) => stock > 0 === inStock }, api);

  function openBoth() {
    const available = byStock(true);
    load(app, 200, [bolt, nut]);
    const soldOut = byStock(false);
    load(app, 200, [pin]);
    const names = () => [namesIn(available), namesIn(soldOut)];
    expect(names()).toEqual([['bolt', 'nut'], ['pin']]);
    return names;
  }

  it('moves an edited row, while the edit is pending and after, and back again', async () => {
    const names = openBoth();
    watch(app.api.patch(1, { stock: 0 }));
    expect(names()).toEqual([['nut'], ['pin', 'bolt']]);
    await app.respond(200, { ...bolt, stock: 0 });
    expect(names()).toEqual([['nut'], ['pin', 'bolt']]);
    watch(app.api.patch(1, { stock: 1 }));
    expect(names()).toEqual([['bolt', 'nut'], ['pin']]);
  });

  it('moves it back if the server refuses the edit', async () => {
    const names = openBoth();
    watch(app.api.patch(1, { stock: 0 }));
    await app.respond(422);
    expect(names()).toEqual([['bolt', 'nut'], ['pin']]);
  });

  it('finds an edited row among removed and added ones', () => {
    const names = openBoth();
    watch(app.api.remove(1));
    watch(app.api.add({ name: 'nail', stock: 1 }));
    watch(app.api.patch(3, { stock: 9 }));
    expect(names()).toEqual([['nut', 'pin', 'nail'], []]);
  });

  it('shows an accepted edit when the list is opened again offline', async () => {
    openBoth();
    watch(app.api.patch(1, { stock: 0 }));
    await app.respond(200, { ...bolt, stock: 0 });
    const reopened = byStock(false);
    load(app, 0);
    expect(namesIn(reopened)).toEqual(['pin', 'bolt']);
  });

  it("leaves the server's choice alone where matches has not changed its mind", () => {
    app.store.add(nut);
    const available = byStock(true);
    load(app, 200, [pin]);
    watch(app.api.patch(3, { name: 'peg' }));
    watch(app.api.patch(2, { name: 'wing nut' }));
    expect(namesIn(available)).toEqual(['peg']);
  });

  it("lets no other parent's row in", () => {
    app = startOutboxApp({ api: { url: '/api/shops/{shop}/widgets' } });
    const [mine, theirs] = [1, 2].map((shop) => scopedTo(app.api, { shop }));
    byStock(false, theirs);
    load(app, 200, [pin]);
    const available = byStock(true, mine);
    load(app, 200, [bolt]);
    watch(theirs.patch(3, { stock: 9 }));
    expect(namesIn(available)).toEqual(['bolt']);
  });

  it('with searchCache: false, does not make up a page that was never read', () => {
    app.store.addMany([bolt, nut]);
    const page = list({ params: () => ({ page: 4 }), matches: () => true, searchCache: false });
    expect(page.status()).toBe('loading');
    load(app, 0);
    expect(page.error()).toEqual(having({ code: 'offline' }));
  });
});
