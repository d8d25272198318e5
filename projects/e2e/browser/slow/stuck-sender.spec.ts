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
  shown,
  startHarness,
  wake,
  WITH_BOLT,
} from '../spec-support/harness-tab';
import { holdFirstWrite, withholdAnswer } from '../spec-support/networks';
import { actAsPlainHttp } from '../spec-support/profile';

const NUT = { ...BOLT, name: 'Nut' };
const WITH_BOTH = [...SAMPLE_WIDGETS, { ...BOLT, id: 7 }, { ...NUT, id: 8 }];
/** Callers give up early, so that the spec can go on. */
const IMPATIENT = { timeout: '200' };
/** Longer than a sender may be silent. */
const TAKEOVER_MS = 14_000;

const waitsForLock = (tab: Page) =>
  tab.evaluate(async () => Boolean((await navigator.locks.query()).pending?.length));

// Each of these mostly waits.
describe('The queue does not hang', { concurrency: 3 }, () => {
  for (const locks of [true, false]) {
    const kind = `${locks ? 'with' : 'without'} Web Locks`;

    it(`on a sender that is frozen in mid-request, ${kind}`, async (t) => {
      const { site, profile, open } = await startHarness(t, 'xhr');
      if (!locks) await actAsPlainHttp(profile);
      const { network, withheld, release } = withholdAnswer(({ method }) => method === 'POST');
      site.network = network;
      const sender = await open(IMPATIENT);
      await add(sender, BOLT);
      await eventually(() => withheld() !== undefined, true);
      const thaw = await freeze(sender);
      release();

      const other = await open(IMPATIENT);
      await add(other, NUT);
      await drained(other);
      await thaw();
      await flush(sender);

      assert.deepEqual(await site.widgets(), WITH_BOTH);
      const [first, resend, ...rest] = site.delivered.map(({ key }) => key);
      assert.deepEqual([resend, rest.length], [first, 1]);
      await eventually(() => shown(sender), WITH_BOTH.slice(-2));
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

  it('on a tab that was frozen while it waited for the lock', async (t) => {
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
