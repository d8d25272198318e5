import type { RequestHandler } from 'express';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { SAMPLE_WIDGETS } from '../../demo/server/sample-widgets';
import { load, patch, reload, started, startHarness } from './spec-support/harness-tab';
import { stockApi } from './spec-support/server';

const [FIRST, SECOND, ...REST] = SAMPLE_WIDGETS;
const EDITED = { ...FIRST, quantity: 99 };

const READ_AT_START = `{
  let harness;
  Object.defineProperty(globalThis, 'app', {
    get: () => harness,
    set: (value) => (harness = value).api.getAll().subscribe(),
  });
}`;

const cacheControl =
  (value: string): RequestHandler =>
  (request, response, next) => {
    if (request.method === 'GET') response.set('Cache-Control', value);
    next();
  };

for (const backend of ['xhr', 'fetch']) {
  for (const outbox of ['on', 'off']) {
    describe(`The HTTP cache, on ${backend} with the outbox ${outbox}`, () => {
      it('does not bring back a list with max-age after a write, or after a reload', async (t) => {
        const { site, open } = await startHarness(t, backend, stockApi());
        site.network = cacheControl('max-age=60');
        const tab = await open({ outbox });
        await load(tab);

        await tab.evaluate((widget) => app.settle(app.api.update(widget)), EDITED);
        await tab.evaluate((id) => app.settle(app.api.remove(id)), SECOND.id);

        assert.deepEqual(await load(tab), [EDITED, ...REST]);
        assert.equal(await tab.evaluate(() => app.api.status().source), 'network');

        await patch(tab, FIRST.id, { quantity: 100 });
        await reload(tab);

        assert.deepEqual(await load(tab), [{ ...FIRST, quantity: 100 }, ...REST]);
      });

      it('does not bring back a list with no-cache after Back', async (t) => {
        const { site, profile, open } = await startHarness(t, backend, stockApi());
        site.network = cacheControl('no-cache');
        // Chromium only skips the check for what a page asks while it is still loading.
        await profile.addInitScript(READ_AT_START);
        const tab = await open({ outbox });
        await load(tab);
        await patch(tab, FIRST.id, { quantity: 99 });

        await tab.goto(`${site.url}/api/widgets/${SECOND.id}`);
        await tab.goBack();
        await started(tab);

        assert.deepEqual(await load(tab), [EDITED, SECOND, ...REST]);
        assert.deepEqual(await tab.evaluate(() => app.store.getById(1)), EDITED);
      });
    });
  }
}
