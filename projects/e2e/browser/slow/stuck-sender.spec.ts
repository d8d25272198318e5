import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { setTimeout as pause } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { SAMPLE_WIDGETS } from '../../../demo/server/sample-widgets';
import { eventually } from '../spec-support/eventually';
import { freeze } from '../spec-support/freeze';
import {
  add,
  BOLT,
  drained,
  flush,
  patch,
  shown,
  startHarness,
  wake,
  WITH_BOLT,
} from '../spec-support/harness-tab';
import { holdFirstWrite, withholdAnswer } from '../spec-support/networks';
import { actAsPlainHttp } from '../spec-support/profile';
import { stockApi } from '../spec-support/server';

const NUT = { ...BOLT, name: 'Nut' };
const WITH_BOTH = [...SAMPLE_WIDGETS, { ...BOLT, id: 7 }, { ...NUT, id: 8 }];
/** Callers give up early, so that the spec can go on. */
const IMPATIENT = { timeout: '200' };
/** Longer than a sender may be silent. */
const TAKEOVER_MS = 14_000;

const waitsForLock = (tab: Page) =>
  tab.evaluate(async () => Boolean((await navigator.locks.query()).pending?.length));

// Each of these mostly waits.
describe('The queue does not hang', { concurrency: 5 }, () => {
  for (const locks of [true, false]) {
    const kind = `${locks ? 'with' : 'without'} Web Locks`;

    it(`on a sender that falls silent in mid-request, ${kind}`, async (t) => {
      const { site, profile, open } = await startHarness(t, 'xhr');
      if (!locks) await actAsPlainHttp(profile);
      const { network, withheld, release } = withholdAnswer(({ method }) => method === 'PATCH');
      site.network = network;
      const sender = await open(IMPATIENT);
      await patch(sender, 1, { quantity: 9 });
      await eventually(() => withheld() !== undefined, true);
      const thaw = await freeze(sender);
      release();

      const other = await open(IMPATIENT);
      await add(other, BOLT);
      await drained(other);
      await thaw();
      await flush(sender);

      const expected = [{ ...WITH_BOLT[0], quantity: 9 }, ...WITH_BOLT.slice(1)];
      assert.deepEqual(await site.widgets(), expected);
      const [first, resend, ...rest] = site.delivered.map(({ key }) => key);
      assert.deepEqual([resend, rest.length], [first, 1]);
      await eventually(async () => (await shown(sender)).at(-1), expected.at(-1));
    });

    it(`and does not repeat the POST of a tab that shows a dialog, ${kind}`, async (t) => {
      const { site, profile, open } = await startHarness(t, 'xhr', stockApi());
      if (!locks) await actAsPlainHttp(profile);
      const { network, withheld, release } = withholdAnswer(({ method }) => method === 'POST');
      site.network = network;
      const [sender, other] = [await open(IMPATIENT), await open(IMPATIENT)];
      await add(sender, BOLT);
      await eventually(() => withheld() !== undefined, true);
      const opened = sender.waitForEvent('dialog');
      const answered = sender.evaluate(() => confirm('Add another?'));
      const dialog = await opened;
      release();

      await add(other, NUT);
      await wake([other]);
      await pause(TAKEOVER_MS);
      await dialog.accept();
      await answered;
      await drained(other);

      assert.deepEqual(await site.widgets(), WITH_BOTH);
    });

    it(`and does not repeat a slow request of a live tab, ${kind}`, async (t) => {
      const { site, profile, open } = await startHarness(t, 'fetch');
      if (!locks) await actAsPlainHttp(profile);
      const { network, arrived, release } = holdFirstWrite();
      site.network = network;
      await add(await open(IMPATIENT), BOLT);
      await eventually(arrived, 1);

      const other = await open(IMPATIENT);
      await add(other, NUT);
      await wake([other]);
      await pause(TAKEOVER_MS);
      assert.equal(arrived(), 1);
      release();
      await drained(other);

      assert.deepEqual([await site.widgets(), arrived()], [WITH_BOTH, 2]);
    });
  }

  it('on a tab that fell silent while it waited for the lock', async (t) => {
    const { site, open } = await startHarness(t, 'xhr');
    const { network, arrived, release } = holdFirstWrite();
    site.network = network;
    const sender = await open(IMPATIENT);
    await add(sender, BOLT);
    await eventually(arrived, 1);
    const waiter = await open();
    await waiter.evaluate(() => void app.outbox.flush());
    await eventually(() => waitsForLock(waiter), true);
    const thaw = await freeze(waiter);

    release();
    await drained(sender);
    await add(sender, NUT);
    await drained(sender);
    await thaw();
    await flush(waiter);

    assert.deepEqual([await site.widgets(), arrived()], [WITH_BOTH, 2]);
  });

  it('on an indexedDB.open that never answers, and reports it', async (t) => {
    const { site, profile, open } = await startHarness(t, 'xhr');
    await profile.addInitScript(() => {
      IDBFactory.prototype.open = () => new EventTarget() as IDBOpenDBRequest;
    });
    const tab = await open(IMPATIENT);

    await add(tab, BOLT);
    await drained(tab);

    assert.deepEqual(await site.widgets(), WITH_BOLT);
    assert.match(await tab.evaluate(() => app.reported.join()), /IndexedDB/);
  });

  it('on a database that waits behind a blocked delete, and reports it', async (t) => {
    const { site, profile, open } = await startHarness(t, 'xhr');
    const blocker = await profile.newPage();
    await blocker.goto(`${site.url}/api/widgets`);
    await blocker.evaluate(async () => {
      const opening = indexedDB.open('ngx-entity-storage');
      await new Promise((resolve) => opening.addEventListener('success', resolve));
      // A connection that is never closed, nor collected.
      Object.assign(globalThis, { connection: opening.result });
      const deletion = indexedDB.deleteDatabase('ngx-entity-storage');
      await new Promise((resolve) => deletion.addEventListener('blocked', resolve));
    });
    const tab = await open(IMPATIENT);

    await add(tab, BOLT);
    await drained(tab);

    assert.deepEqual(await site.widgets(), WITH_BOLT);
    assert.match(await tab.evaluate(() => app.reported.join()), /IndexedDB/);
  });
});
