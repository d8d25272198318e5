import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import type { Page } from 'playwright-core';
import { SAMPLE_WIDGETS } from '../../../demo/server/sample-widgets';
import { reply } from '../answers/replies';
import { eventually } from '../spec-support/eventually';
import {
  add,
  BOLT,
  drained,
  flushOften,
  load,
  ONE_WAITING,
  patch,
  queue,
  reload,
  sendPhoto,
  shown,
  startHarness,
  WITH_BOLT,
} from '../spec-support/harness-tab';
import { DOWN, REFUSES_UPLOADS, UP } from '../spec-support/networks';
import { startOrdinaryApp } from '../spec-support/other-origin';
import { stockApi } from '../spec-support/server';

/** Waits until Angular's worker has the application's files, and reloads the page under it. */
async function installWorker(tab: Page): Promise<void> {
  await tab.evaluate(async () => void (await navigator.serviceWorker.register('ngsw-worker.js')));
  const workerState = () => tab.evaluate(async () => (await fetch('/ngsw/state')).text());
  await eventually(async () => /Latest manifest hash: [\da-f]{40}/.test(await workerState()), true);
  await reload(tab);
  await eventually(() => tab.evaluate(async () => !!(await caches.match('/index.html'))), true);
}

for (const backend of ['xhr', 'fetch']) {
  describe(`Behind Angular's service worker, on ${backend}`, () => {
    it('the application opens with no network, and its write arrives once afterwards', async (t) => {
      const { site, profile, open } = await startHarness(t, backend, stockApi());
      const tab = await open();
      await installWorker(tab);
      await load(tab);
      site.network = DOWN;
      await profile.setOffline(true);

      await reload(tab);
      assert.equal(await tab.evaluate(async () => (await fetch('/api/widgets')).status), 504);
      assert.deepEqual(await load(tab), SAMPLE_WIDGETS);
      await add(tab, BOLT);
      await flushOften(tab);
      await profile.setOffline(false);
      await flushOften(tab);
      assert.deepEqual(await queue(tab), ONE_WAITING);
      assert.equal(await tab.evaluate(() => app.connectivity.online()), false);

      site.network = UP;
      await flushOften(tab);
      assert.deepEqual([await site.widgets(), await shown(tab)], [WITH_BOLT, WITH_BOLT]);
    });

    it('a read after a write gets past the HTTP cache', async (t) => {
      const { site, open } = await startHarness(t, backend);
      const tab = await open();
      await installWorker(tab);
      site.network = (_request, response, next) => {
        response.set('Cache-Control', 'max-age=600');
        next();
      };
      await load(tab);

      await patch(tab, 1, { quantity: 99 });

      assert.equal((await load(tab))[0].quantity, 99);
    });

    it('a write arrives though the preflight refuses its key', async (t) => {
      const { site, gateway, tab } = await startOrdinaryApp(t, backend, 'kept');
      gateway.allowsIdempotencyKey = false;
      await installWorker(tab);
      await load(tab);

      await add(tab, BOLT);
      await flushOften(tab);

      assert.deepEqual(await site.widgets(), WITH_BOLT);
      await drained(tab);
    });

    it('an upload that gets 413 with no CORS headers holds nothing up', async (t) => {
      const { site, gateway, tab } = await startOrdinaryApp(t, backend, 'kept');
      gateway.proxy = REFUSES_UPLOADS;
      await installWorker(tab);
      await load(tab);

      await sendPhoto(tab);
      await add(tab, BOLT);
      await flushOften(tab);

      const { pending, failed } = await queue(tab);
      assert.deepEqual([pending, failed.map(({ url }) => url)], [0, ['/api/widgets/1/photo']]);
      assert.deepEqual(await site.widgets(), WITH_BOLT);
    });

    it("a write that gets a real gateway's 504 waits, though reads are answered", async (t) => {
      const { site, open } = await startHarness(t, backend);
      const tab = await open();
      await installWorker(tab);
      site.network = (request, ...rest) =>
        (request.method === 'GET' ? UP : reply(504))(request, ...rest);

      await add(tab, BOLT);
      await flushOften(tab);

      assert.deepEqual(await queue(tab), ONE_WAITING);
    });
  });
}
