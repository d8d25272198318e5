import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { createApi } from '../../demo/server/api';
import { SAMPLE_WIDGETS } from '../../demo/server/sample-widgets';
import { eventually } from './spec-support/eventually';
import {
  add,
  BOLT,
  flush,
  load,
  ONE_WAITING,
  patch,
  queue,
  reload,
  shown,
  startHarness,
  WITH_BOLT,
} from './spec-support/harness-tab';
import { DOWN, READS_ONLY, UP, WIFI_LOGIN } from './spec-support/networks';

for (const backend of ['xhr', 'fetch']) {
  describe(`What the app shows as the network fails, on ${backend}`, () => {
    it('gives the cached list and its age after a restart with the server down', async (t) => {
      const { site, open } = await startHarness(t, backend);
      const first = await open();
      const [request] = await Promise.all([first.waitForRequest('**/api/widgets'), load(first)]);
      assert.equal(request.resourceType(), backend);
      const { fetchedAt } = await first.evaluate(() => app.api.status());
      await first.close();

      site.network = DOWN;
      const tab = await open();

      assert.deepEqual(await load(tab), SAMPLE_WIDGETS);
      assert.equal(typeof fetchedAt, 'number');
      assert.deepEqual(
        await tab.evaluate(() => [app.api.status().source, app.api.status().fetchedAt]),
        ['cache', fetchedAt],
      );
    });

    it('leaves the cache and the queue alone when an HTML page answers', async (t) => {
      const { site, open } = await startHarness(t, backend);
      const tab = await open();
      await load(tab);
      site.network = WIFI_LOGIN;

      assert.deepEqual(await load(tab), SAMPLE_WIDGETS);
      assert.deepEqual(await tab.evaluate(() => app.settle(app.api.getById(1))), SAMPLE_WIDGETS[0]);
      await add(tab, BOLT);
      await flush(tab);
      assert.deepEqual(await queue(tab), ONE_WAITING);
      assert.deepEqual(await tab.evaluate(() => app.store.getAll()), SAMPLE_WIDGETS);

      site.network = UP;
      await flush(tab);
      assert.deepEqual(await site.widgets(), WITH_BOLT);
    });

    it('reaches the server although navigator.onLine is false', async (t) => {
      const { site, profile, open } = await startHarness(t, backend);
      await profile.addInitScript('Object.defineProperty(navigator, "onLine", { value: false })');
      const tab = await open();
      assert.equal(await tab.evaluate(() => app.connectivity.online()), false);

      assert.deepEqual(await load(tab), SAMPLE_WIDGETS);
      await add(tab, BOLT);
      assert.deepEqual(await site.widgets(), WITH_BOLT);
      assert.equal(await tab.evaluate(() => app.connectivity.online()), true);
    });

    it('applies an offline edit to the id that the server assigns', async (t) => {
      const { site, open } = await startHarness(
        t,
        backend,
        createApi([{ ...SAMPLE_WIDGETS[0], id: 41 }]),
      );
      const tab = await open();
      site.network = DOWN;
      const { id } = await add(tab, BOLT);
      await patch(tab, id, { quantity: 9 });

      site.network = UP;
      await flush(tab);

      const edited = { ...BOLT, id: 42, quantity: 9 };
      assert.deepEqual((await site.widgets()).slice(1), [edited]);
      assert.deepEqual(await shown(tab), [edited]);
    });

    it('keeps a queued edit visible when a refetch returns the old row', async (t) => {
      const { site, open } = await startHarness(t, backend);
      const tab = await open();
      await load(tab);
      site.network = READS_ONLY;
      await patch(tab, 1, { quantity: 9 });
      await site.patchElsewhere(2, { quantity: 8 });

      for (const list of [await load(tab), await shown(tab)]) {
        assert.deepEqual([list[0].quantity, list[1].quantity], [9, 8]);
      }
      assert.deepEqual(await queue(tab), ONE_WAITING);
    });

    it('neither shows nor sends one user’s write while another is signed in', async (t) => {
      const { site, open } = await startHarness(t, backend);
      const tab = await open({ accounts: 'on' });
      const sent = () => site.delivered.map(({ body }) => body.name);
      await load(tab);
      site.network = DOWN;
      await add(tab, { ...BOLT, name: 'By Ann' });

      await tab.evaluate(() => app.auth.user.set('ben'));
      assert.deepEqual([await shown(tab), await queue(tab)], [[], { pending: 0, failed: [] }]);
      await reload(tab);
      site.network = UP;
      await add(tab, { ...BOLT, name: 'By Ben' });
      await flush(tab);
      assert.deepEqual(sent(), ['By Ben']);

      await tab.evaluate(() => app.auth.user.set('ann'));
      await eventually(sent, ['By Ben', 'By Ann']);
    });
  });
}
