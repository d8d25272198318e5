import jsonServer from 'json-server';
import assert from 'node:assert/strict';
import { describe, it, type TestContext } from 'node:test';
import { html, redirect } from '../answers/replies';
import {
  add,
  BOLT,
  drained,
  flushOften,
  load,
  ONE_WAITING,
  patch,
  queue,
  sendPhoto,
  startHarness,
  WITH_BOLT,
} from '../spec-support/harness-tab';
import { DOWN, REFUSES_UPLOADS, UP } from '../spec-support/networks';
import { startOrdinaryApp } from '../spec-support/other-origin';
import { listen } from '../spec-support/server';

/** A sign-in page on an origin of its own, which like all of them sends no CORS headers. */
const startSignInPage = async (t: TestContext) =>
  `${await listen(t, jsonServer.create().use(html(200)))}/authorize`;

for (const backend of ['xhr', 'fetch']) {
  describe(`An error page with no CORS headers, on ${backend}`, () => {
    for (const errors of ['kept', 'body', 'message'] as const) {
      it(`fails the upload that gets 413, and lets the next write go (errors: ${errors})`, async (t) => {
        const { site, gateway, tab } = await startOrdinaryApp(t, backend, errors);
        await load(tab);
        gateway.proxy = REFUSES_UPLOADS;

        await sendPhoto(tab);
        await add(tab, BOLT);
        await flushOften(tab);

        const { pending, failed } = await queue(tab);
        assert.deepEqual([pending, failed.map(({ url }) => url)], [0, ['/api/widgets/1/photo']]);
        const likelyCause =
          errors === 'message' ? /answers other.*interceptor/ : /answers other.*CORS/;
        assert.match(failed[0].lastError ?? '', likelyCause);
        assert.deepEqual(await site.widgets(), WITH_BOLT);
        assert.equal(await tab.evaluate(() => app.connectivity.online()), true);
      });
    }

    it('keeps a write in an outage, though the HTTP cache could answer its probe', async (t) => {
      const { site, gateway, tab } = await startOrdinaryApp(t, backend, 'kept');
      site.network = (_request, response, next) => {
        response.set('Cache-Control', 'max-age=3600');
        next();
      };
      await load(tab);
      gateway.proxy = DOWN;

      await patch(tab, 1, { quantity: 3 });
      await flushOften(tab);

      assert.deepEqual(await queue(tab), ONE_WAITING);
    });

    it('keeps a write while everything gets 502', async (t) => {
      const { site, gateway, tab } = await startOrdinaryApp(t, backend, 'body');
      await load(tab);
      gateway.proxy = html(502);

      await add(tab, BOLT);
      await flushOften(tab);
      assert.deepEqual(await queue(tab), ONE_WAITING);

      gateway.proxy = UP;
      await flushOften(tab);
      assert.deepEqual(await site.widgets(), WITH_BOLT);
    });
  });

  describe(`A redirect to a sign-in page on another origin, on ${backend}`, () => {
    it('pauses the queue however often it comes, and is reported', async (t) => {
      const { site, open } = await startHarness(t, backend);
      const tab = await open();
      await load(tab);
      site.network = redirect(302, await startSignInPage(t));

      await add(tab, BOLT);
      await flushOften(tab);

      assert.deepEqual(await queue(tab), ONE_WAITING);
      assert.equal(await tab.evaluate(() => app.outbox.paused()), true);
      assert.match(await tab.evaluate(() => app.reported.join()), /redirect/i);

      site.network = UP;
      await flushOften(tab);
      await drained(tab);
      assert.deepEqual(await site.widgets(), WITH_BOLT);
    });

    it('keeps the write where the API is on a third origin, which hides the redirect', async (t) => {
      const { site, gateway, tab } = await startOrdinaryApp(t, backend, 'kept');
      await load(tab);
      gateway.proxy = redirect(302, await startSignInPage(t));

      await add(tab, BOLT);
      await flushOften(tab);
      assert.deepEqual(await queue(tab), ONE_WAITING);

      gateway.proxy = UP;
      await flushOften(tab);
      assert.deepEqual(await site.widgets(), WITH_BOLT);
    });
  });
}
