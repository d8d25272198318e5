import { TestBed } from '@angular/core/testing';
import fc from 'fast-check';
import { pass, settle, useMockClock, watch, Widget } from '../../http/spec-support/widget-app';
import { idsOf, widgets } from '../spec-support/sync-app';
import { Browser, Tab } from '../spec-support/sync-tabs';

describe('syncedResource in two tabs', () => {
  let browser: Browser;

  function start(options = { indexedDb: true, webLocks: true }) {
    browser?.close();
    browser = new Browser(options);
    for (const row of widgets(1, 2, 3, 4, 5, 6, 7)) browser.server.change(Number(row.id), row);
    return [browser.open(), browser.open()];
  }

  useMockClock();
  afterEach(() => browser.close());

  it('runs a pass in one, and shows its progress and result in both', async () => {
    const [first, second] = start();
    for (const count of [0, 3, 6]) {
      await browser.catchUp();
      expect([
        browser.answers.map(({ tab }) => tab === first),
        second.resource.loadedCount(),
      ]).toEqual([[true], count]);
      browser.answers[0].arrive();
    }
    await browser.catchUp();
    expect([browser.answers.length, second.resource.status()]).toEqual([0, 'resolved']);
    expect(idsOf(second.resource.value())).toEqual([1, 2, 3, 4, 5, 6, 7]);
  });

  const stops = {
    closed: (tab: Tab) => tab.close(),
    frozen: (tab: Tab) => tab.window.dispatchEvent(new Event('freeze')),
  };
  for (const [name, stop] of Object.entries(stops)) {
    it(`goes on in the other when the first is ${name}`, async () => {
      const [first, second] = start();
      await browser.catchUp();
      browser.answers[0].arrive();
      await browser.catchUp();
      stop(first);
      await browser.catchUp();
      const asked = browser.answers.map(({ tab, query }) => [tab === second, query]);
      expect(asked).toEqual([[true, 'after=3']]);
    });
  }

  it('takes over from a holder that stores nothing for 15 seconds', async () => {
    browser = new Browser({ indexedDb: true, webLocks: true });
    const frozen = browser.locks.managerFor({ frozen: true });
    frozen
      .request('@nes/http:"widgets":/api/widgets', {}, () => new Promise(() => 0))
      .catch(() => 0);
    browser.open();
    await browser.catchUp();
    await pass(14_000);
    expect(browser.answers.length).toBe(0);
    await pass(1000);
    expect(browser.answers.length).toBe(1);
  });

  describe('under any mix of passes, cuts, restarts, wipes, pushes and pending writes', () => {
    /** The server never deletes this row, since the user edits it. */
    const EDITED_ID = 1;
    let revision = 0;
    let pending: { stock?: number; created: string[] };

    function changeOnServer(pick: number) {
      const id = 1 + (pick % 12);
      const row = pick % 5 < 2 && id !== EDITED_ID ? undefined : { id, name: `r${++revision}` };
      browser.server.change(id, row);
      return row ? { rows: [row] } : { removedIds: [id] };
    }
    const answerAt = (pick: number) => browser.answers[pick % browser.answers.length];

    const ACTIONS: Record<string, (tab: Tab, pick: number) => unknown> = {
      arrive: (_, pick) => answerAt(pick)?.arrive(),
      cut: (_, pick) => answerAt(pick)?.cut(),
      reload: (tab) => tab.resource.reload(),
      change: (_, pick) => changeOnServer(pick),
      push: (tab, pick) => tab.pushes.next(changeOnServer(pick)),
      catchUp: () => browser.catchUp(),
      restart: (tab) => [tab.close(), browser.open()],
      wipe: async (tab) => {
        await browser.catchUp();
        await tab.store.clear();
      },
      edit: async (tab) => {
        await browser.catchUp();
        if (!tab.api.entities().some(({ id }) => id === EDITED_ID)) return;
        watch(tab.api.patch(EDITED_ID, { stock: (pending.stock = ++revision) }));
        await browser.catchUp();
      },
      create: async (tab) => {
        await browser.catchUp();
        pending.created.push(`new${++revision}`);
        watch(tab.api.add({ name: `new${revision}` }));
        await browser.catchUp();
      },
    };

    async function assertAllShownAfterPass(when: string) {
      // A pass that was wiped twice has ended with an error, which stays until a reload.
      const reloaded = browser.tabs.filter(
        ({ resource }, index) => index === 0 || resource.error(),
      );
      for (const { resource } of reloaded) resource.reload();
      await browser.finishPasses();
      const describe = ({ id, name, stock }: Partial<Widget>) =>
        name?.startsWith('new') ? name : `${id} ${name} ${stock}`;
      const edited = browser.server
        .list()
        .map((row) => (row.id === EDITED_ID ? { ...row, stock: pending.stock } : row));
      const expected = `${[...edited.map(describe), ...pending.created].sort()}`;
      for (const { resource } of browser.tabs) {
        const shown = `${resource.value()?.map(describe).sort()}`;
        if (shown !== expected) throw new Error(`${when}: ${shown}, not ${expected}`);
      }
    }

    const names = [...Object.keys(ACTIONS), 'arrive', 'arrive', 'arrive', 'reload', 'catchUp'];
    const step = fc.tuple(fc.constantFrom(...names), fc.nat(1), fc.nat(59));
    const steps = fc.array(step, { maxLength: 40, size: 'max' });

    it("shows the server's rows, with the pending writes on top, after a quiet whole pass", async () => {
      const property = fc.asyncProperty(
        fc.boolean(),
        fc.boolean(),
        steps,
        async (indexedDb, webLocks, plan) => {
          start({ indexedDb, webLocks });
          pending = { created: [] };
          await browser.catchUp();
          for (const [name, tab, pick] of plan) {
            await ACTIONS[name](browser.tabs[tab], pick);
            TestBed.tick();
            await settle();
          }
          await browser.finishPasses();
          // Without a lock, one tab's rows can hide a wipe from the other's pass until a whole one.
          if (webLocks) await assertAllShownAfterPass('After the pass that was due');
          await pass(1_000_000);
          await assertAllShownAfterPass('After a whole pass');
        },
      );
      const result = await fc.check(property, { seed: 21, numRuns: 80 });
      expect(result.errorInstance).withContext(JSON.stringify(result.counterexample)).toBeNull();
    }, 120_000);
  });
});
