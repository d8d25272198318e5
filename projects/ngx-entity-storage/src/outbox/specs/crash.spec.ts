import { HttpErrorResponse, HttpResponse } from '@angular/common/http';
import { pass, settle, useMockClock, watch } from '../../http/spec-support/widget-app';
import { Browser, Tab } from '../spec-support/browser';

describe('After a crash has set localStorage back, the outbox', () => {
  let browser: Browser;
  let tab: Tab;
  useMockClock();
  beforeEach(async () => {
    browser = new Browser(true);
    tab = browser.open();
    await settle();
    browser.storage.writeToDisk();
  });
  afterEach(() => browser.close());

  async function respond(answer: unknown) {
    await settle();
    const [exchange] = browser.exchanges;
    exchange.end(answer);
    await settle();
  }

  async function queueOffline(...ops: number[]) {
    for (const op of ops) watch(tab.api.add({ op }));
    await respond(new HttpErrorResponse({ status: 0 }));
  }

  async function pendingAfter(end: 'crash' | 'close') {
    browser[end]();
    tab = browser.open();
    await settle();
    return tab.outbox.pending().map(({ body }) => Object(body).op);
  }

  it('has its writes again, in order, also after a second crash', async () => {
    await queueOffline(1, 2);
    expect(await pendingAfter('crash')).toEqual([1, 2]);
    expect(await pendingAfter('crash')).toEqual([1, 2]);
  });

  it('keeps and sends a write that there is no room to store again', async () => {
    await queueOffline(1);
    browser.storage.full = true;
    expect(await pendingAfter('crash')).toEqual([1]);
    expect(await pendingAfter('close')).toEqual([1]);
    expect(browser.exchanges.size).toBe(1);
  });

  it('has none that was discarded on full storage, where no command could be stored', async () => {
    await queueOffline(1, 2);
    browser.storage.writeToDisk();
    browser.storage.full = true;
    tab.outbox.discard(tab.outbox.pending()[1].id);
    await settle();
    expect(await pendingAfter('crash')).toEqual([1]);
  });

  it('stores it once there is room, unless another tab has discarded it meanwhile', async () => {
    await queueOffline(1, 2);
    browser.storage.full = true;
    await pendingAfter('crash');
    const other = browser.open();
    await settle();
    other.outbox.discard(other.outbox.pending()[1].id);
    browser.storage.full = false;
    await pass(5000);
    await browser.catchUp();
    expect(tab.outbox.pending().length).toBe(1);
    expect([...browser.storage.items.values()].filter((text) => text.includes('"op"'))).toHaveSize(
      1,
    );
  });

  for (const isOnDisk of [false, true]) {
    it(`has none that was delivered or discarded, ${isOnDisk ? 'though the disk has it' : 'new as it is'}`, async () => {
      await queueOffline(1, 2, 3);
      if (isOnDisk) browser.storage.writeToDisk();
      tab.outbox.discard(tab.outbox.pending()[1].id);
      void tab.outbox.flush();
      await respond(new HttpResponse({ body: { id: 1, op: 1 } }));
      expect(await pendingAfter('crash')).toEqual([3]);
    });
  }

  it('and after a normal close too, has none that a wipe removed', async () => {
    await queueOffline(1);
    for (const key of [...browser.storage.items.keys()]) tab.view.storage.removeItem(key);
    expect(await pendingAfter('close')).toEqual([]);
    expect(JSON.stringify(await browser.crashLog.prune(() => false))).not.toContain('op');
  });
});
