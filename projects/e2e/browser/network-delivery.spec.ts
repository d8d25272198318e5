import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { eventually } from './spec-support/eventually';
import {
  add,
  BOLT,
  drained,
  flush,
  load,
  ONE_WAITING,
  queue,
  reload,
  shown,
  startHarness,
  wake,
  WITH_BOLT,
} from './spec-support/harness-tab';
import { DOWN, UP, withholdAnswer } from './spec-support/networks';
import { actAsPlainHttp } from './spec-support/profile';
import { stockApi } from './spec-support/server';

for (const backend of ['xhr', 'fetch']) {
  describe(`What the server gets as the network fails, on ${backend}`, () => {
    it('resends with the same key when the tab closed before the answer', async (t) => {
      const { site, open } = await startHarness(t, backend);
      const { network, withheld } = withholdAnswer(({ method }) => method === 'POST');
      site.network = network;
      const first = await open({ timeout: '200' });
      await add(first, BOLT);
      await eventually(() => withheld() !== undefined, true);
      await first.close();

      await drained(await open());

      const keys = site.delivered.map(({ key }) => key);
      assert.match(keys[0] ?? '', /^".+"$/);
      assert.deepEqual(keys, [keys[0], keys[0]]);
      assert.deepEqual(await site.widgets(), WITH_BOLT);
    });

    it('sends one POST on a restart with one queued create', async (t) => {
      const { site, open } = await startHarness(t, backend, stockApi());
      const first = await open();
      await first.evaluate(() => app.connectivity.workOffline(true));
      await add(first, BOLT);
      await first.close();
      assert.equal(site.delivered.length, 0);

      const tab = await open();
      await drained(tab);
      await flush(tab);

      assert.deepEqual(
        site.delivered.map(({ method, body }) => [method, body]),
        [['POST', BOLT]],
      );
    });

    it('keeps requests apart and in order when online and focus fire together', async (t) => {
      const { site, open } = await startHarness(t, backend, stockApi());
      const tabs = [await open(), await open()];
      site.network = DOWN;
      const names = ['1', '2', '3', '4', '5'];
      await tabs[0].evaluate(
        (drafts) => Promise.all(drafts.map((draft) => app.settle(app.api.add(draft)))),
        names.map((name) => ({ ...BOLT, name })),
      );

      const steps: string[] = [];
      site.network = async (request, response, next) => {
        steps.push(`start ${request.body.name}`);
        response.on('finish', () => steps.push(`end ${request.body.name}`));
        await wake(tabs);
        next();
      };
      await wake(tabs);
      await drained(tabs[0]);

      assert.deepEqual(
        steps,
        names.flatMap((name) => [`start ${name}`, `end ${name}`]),
      );
    });

    it('delivers by itself after 25 answers of 503', async (t) => {
      const { site, profile, open } = await startHarness(t, backend);
      await profile.clock.install();
      const tab = await open();
      let refusals = 0;
      site.network = (_request, response, next) => {
        if (refusals === 25) return next();
        refusals++;
        response.sendStatus(503);
      };
      await add(tab, BOLT);

      await eventually(
        async () => {
          await profile.clock.fastForward(60_000);
          return queue(tab);
        },
        { pending: 0, failed: [] },
      );

      assert.equal(refusals, 25);
      assert.deepEqual(await site.widgets(), WITH_BOLT);
    });

    it('works without navigator.locks and crypto.randomUUID', async (t) => {
      const { site, profile, open } = await startHarness(t, backend);
      await actAsPlainHttp(profile);
      const tab = await open();
      assert.equal(await tab.evaluate(() => 'locks' in navigator || 'randomUUID' in crypto), false);
      await load(tab);
      site.network = DOWN;
      await add(tab, BOLT);
      await reload(tab);

      site.network = UP;
      await drained(tab);

      assert.deepEqual([await site.widgets(), await shown(tab)], [WITH_BOLT, WITH_BOLT]);
    });

    it('lets whenStable() resolve while a retry is waiting', { timeout: 30_000 }, async (t) => {
      const { site, open } = await startHarness(t, backend);
      const tab = await open();
      site.network = (_request, response) =>
        void response.set('Retry-After', '600').sendStatus(503);
      await add(tab, BOLT);
      await eventually(() => tab.evaluate(() => app.outbox.pending()[0].attempts), 1);

      await tab.evaluate(() => app.ref.whenStable());

      assert.deepEqual(await queue(tab), ONE_WAITING);
    });
  });
}
