import assert from 'node:assert/strict';
import { describe, it, type TestContext } from 'node:test';
import { serveDatabasePage } from '../spec-support/database-tab';
import { eventually } from '../spec-support/eventually';
import { holdFirstWrite, withholdAnswer } from '../spec-support/networks';
import { launchPlainChromium, type PlainTab } from '../spec-support/plain-chromium';
import { Site } from '../spec-support/server';

const COUNT_FREEZES = `freezes = 0; document.addEventListener('freeze', () => freezes++);`;
const WITHOUT_LOCKS = 'delete Navigator.prototype.locks;';

async function start(t: TestContext, locks: boolean) {
  const site = await Site.start(t, 'harness');
  const openTab = await launchPlainChromium(t, COUNT_FREEZES + (locks ? '' : WITHOUT_LOCKS));
  const addedNames = async () => (await site.widgets()).slice(6).map(({ name }) => name);
  return { site, addedNames, open: () => openTab(`${site.url}/?timeout=200`, 'app') };
}

const add = (tab: PlainTab, name: string) =>
  tab.evaluate(`app.settle(app.api.add({ name: '${name}', bin: 'E-01', quantity: 5 }))`);

const drained = (tab: PlainTab) =>
  tab.untilTrue('app.outbox.pending().length + app.outbox.failed().length === 0');

// A silent tab's POST holds the queue for two minutes, which is longer than any of these waits.
describe('A tab that the browser freezes', { concurrency: 2 }, () => {
  for (const locks of [true, false]) {
    const kind = `${locks ? 'with' : 'without'} Web Locks`;

    it(`hands over in mid-request, ${kind}`, async (t) => {
      const { site, open, addedNames } = await start(t, locks);
      const { network, withheld, release } = withholdAnswer(({ method }) => method === 'POST');
      site.network = network;
      const sender = await open();
      await add(sender, 'Bolt');
      await eventually(() => withheld() !== undefined, true);
      await sender.freeze();
      release();

      const other = await open();
      await add(other, 'Nut');
      await drained(other);
      await sender.thaw();
      await drained(sender);

      const [first, resend, ...rest] = site.delivered.map(({ key }) => key);
      assert.deepEqual([await addedNames(), resend, rest.length], [['Bolt', 'Nut'], first, 1]);
      assert.deepEqual(await sender.evaluate('[freezes, app.reported]'), [1, []]);
      assert.deepEqual(await other.evaluate('app.reported'), []);
    });

    it(`sends nothing twice if it is alone, and is passed over in the line, ${kind}`, async (t) => {
      const { site, open, addedNames } = await start(t, locks);
      const alone = holdFirstWrite();
      site.network = alone.network;
      const sender = await open();
      await add(sender, 'Bolt');
      await eventually(alone.arrived, 1);
      await sender.freeze();
      alone.release();
      await sender.thaw();
      await drained(sender);
      assert.equal(alone.arrived(), 1);

      const { network, arrived, release } = holdFirstWrite();
      site.network = network;
      await add(sender, 'Nut');
      await eventually(arrived, 1);
      const waiter = await open();
      if (locks)
        await waiter.untilTrue('navigator.locks.query().then((q) => q.pending.length > 0)');
      await waiter.freeze();
      if (locks) await sender.untilTrue('navigator.locks.query().then((q) => !q.pending.length)');
      release();
      await drained(sender);
      await add(sender, 'Cog');
      await drained(sender);
      await waiter.thaw();
      await drained(waiter);

      assert.deepEqual([await addedNames(), arrived()], [['Bolt', 'Nut', 'Cog'], 2]);
    });
  }
});

describe('A page with an IndexedDB store', () => {
  it('stays in the back-forward cache while the next page writes, and catches up', async (t) => {
    const url = await serveDatabasePage(t);
    const tab = await (await launchPlainChromium(t))(url, 'db');
    await tab.evaluate('db.store.add({ id: 1 }).then(() => (globalThis.isFirstPage = true))');

    await tab.evaluate(`location.search = 'next'`);
    await tab.untilTrue(`location.search === '?next' && 'db' in globalThis`);
    await tab.evaluate('db.store.add({ id: 2 }).then(() => db.store.add({ id: 3 }))');
    await tab.evaluate('history.back()');

    await tab.untilTrue(`!location.search && db.ids().join() === '1,2,3'`);
    assert.equal(await tab.evaluate('globalThis.isFirstPage'), true);
  });

  it('holds up no writer while it is frozen, and catches up', async (t) => {
    const url = await serveDatabasePage(t);
    const open = await launchPlainChromium(t);
    const [frozen, writer] = [await open(url, 'db'), await open(url, 'db')];
    await frozen.evaluate('db.store.ready()');
    await frozen.freeze();

    for (const id of [1, 2, 3]) await writer.evaluate(`db.store.add({ id: ${id} })`);
    await frozen.thaw();

    await frozen.untilTrue(`db.ids().join() === '1,2,3'`);
  });
});
