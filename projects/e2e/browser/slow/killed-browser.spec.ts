import assert from 'node:assert/strict';
import { describe, it, type TestContext } from 'node:test';
import { setTimeout as pause } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { DiskProfile } from '../spec-support/disk-profile';
import { eventually } from '../spec-support/eventually';
import {
  add,
  BOLT,
  drained,
  flush,
  openHarness,
  patch,
  WITH_BOLT,
} from '../spec-support/harness-tab';
import { DOWN, UP } from '../spec-support/networks';
import { Site, stockApi } from '../spec-support/server';

/** A second visit, offline, to a server that would make a second row of a resend. */
async function visitAgain(t: TestContext) {
  const site = await Site.start(t, 'harness', stockApi());
  const disk = new DiskProfile(t);
  const start = async () => openHarness(await disk.launch(), site, { accounts: '' });
  // A normal close puts on disk the marker that tells a crash from a wipe.
  await flush(await start());
  await disk.close();
  site.network = DOWN;

  /** Comes back online in a new browser, once the last one has ended in the given way. */
  const restart = async (end: 'kill' | 'close') => {
    await pause(1000);
    await disk[end]();
    site.network = UP;
    return start();
  };
  return { site, disk, start, restart, tab: await start() };
}

const PROBE = { quantity: 0 };

/** All that the server has got once a last write is through. One that came back would go first. */
async function bodiesAfterProbe(site: Site, tab: Page) {
  await flush(tab);
  await patch(tab, 1, PROBE);
  await drained(tab);
  return site.delivered.map(({ body }) => body);
}

const discard = (tab: Page) => tab.evaluate(() => app.outbox.discard(app.outbox.pending()[0].id));

const signOut = (tab: Page) =>
  tab.evaluate(() => app.monitor.clearNamespace('ann', { pending: true }));

async function deliver(tab: Page, site: Site) {
  site.network = UP;
  await flush(tab);
  await drained(tab);
}

describe('A browser that is killed a second after the call', () => {
  it('delivers its offline writes after the restart, once and in order', async (t) => {
    // Now and then Chromium saves localStorage in that very second, which would prove nothing.
    for (let attempt = 0; attempt < 4; attempt++) {
      const { site, tab, restart } = await visitAgain(t);
      const { id } = await add(tab, { ...BOLT, quantity: 1 });
      await patch(tab, id, { quantity: BOLT.quantity });
      await tab.evaluate(() => localStorage.setItem('witness', 'saved'));

      const restarted = await restart('kill');

      await eventually(() => site.widgets(), WITH_BOLT);
      await drained(restarted);
      assert.deepEqual(
        site.delivered.map(({ method }) => method),
        ['POST', 'PATCH'],
      );
      if (await restarted.evaluate(() => !localStorage.getItem('witness'))) return;
    }
    assert.fail('localStorage reached the disk each time');
  });

  it('delivers them after a second crash too', async (t) => {
    const { site, disk, start, tab, restart } = await visitAgain(t);
    await add(tab, BOLT);
    await pause(1000);
    await disk.kill();
    await start();

    await drained(await restart('kill'));

    await eventually(() => site.widgets(), WITH_BOLT);
  });

  for (const [ending, end] of Object.entries({
    delivered: deliver,
    discarded: discard,
    'wiped at sign-out': signOut,
  })) {
    for (const onDisk of [false, true]) {
      const write = onDisk ? 'a write of an earlier visit' : 'a new write';
      it(`does not bring back ${write} that was ${ending}`, async (t) => {
        const visit = await visitAgain(t);
        const { site, disk } = visit;
        let { tab } = visit;
        await add(tab, BOLT);
        if (onDisk) {
          await disk.close();
          tab = await visit.start();
        }
        await pause(200);
        await end(tab, site);

        const bodies = await bodiesAfterProbe(site, await visit.restart('kill'));

        assert.deepEqual(bodies, end === deliver ? [BOLT, PROBE] : [PROBE]);
      });
    }
  }
});

describe('A write that localStorage.clear() has wiped', () => {
  it('does not come back after a restart', async (t) => {
    const { site, tab, restart } = await visitAgain(t);
    await add(tab, BOLT);
    await pause(200);
    await tab.evaluate(() => localStorage.clear());

    assert.deepEqual(await bodiesAfterProbe(site, await restart('close')), [PROBE]);
  });

  it('does not come back beside a later write', async (t) => {
    const { site, tab, restart } = await visitAgain(t);
    await add(tab, { ...BOLT, name: 'Wiped' });
    await pause(200);
    await tab.evaluate(() => localStorage.clear());
    await add(tab, BOLT);

    assert.deepEqual(await bodiesAfterProbe(site, await restart('close')), [BOLT, PROBE]);
  });
});
