import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import type { Page } from 'playwright-core';
import { SAMPLE_WIDGETS } from '../../../demo/server/sample-widgets';
import { html, json, redirect, reply } from '../answers/replies';
import { eventually } from '../spec-support/eventually';
import {
  add,
  BOLT,
  drained,
  flush,
  flushOften,
  load,
  ONE_WAITING,
  patch,
  queue,
  shown,
  WITH_BOLT,
} from '../spec-support/harness-tab';
import { DOWN, UP } from '../spec-support/networks';
import { startOrdinaryApp } from '../spec-support/other-origin';
import type { Site } from '../spec-support/server';

const keysSent = (site: Site) => site.delivered.map(({ method, key }) => [method, Boolean(key)]);

const source = (tab: Page) => tab.evaluate(() => app.api.status().source);

for (const backend of ['xhr', 'fetch']) {
  describe(`An API on another origin, on ${backend}`, () => {
    for (const errors of ['kept', 'body', 'message'] as const) {
      it(`gets each write once, though its preflight refuses the key (errors: ${errors})`, async (t) => {
        const { site, gateway, tab } = await startOrdinaryApp(t, backend, errors);
        gateway.allowsIdempotencyKey = false;
        await load(tab);

        const { id } = await add(tab, { ...BOLT, quantity: 0 });
        await patch(tab, id, { quantity: BOLT.quantity });
        await flushOften(tab);

        await drained(tab);
        assert.deepEqual(await site.widgets(), WITH_BOLT);
        assert.deepEqual(keysSent(site), [
          ['POST', false],
          ['PATCH', false],
        ]);
      });
    }

    it('gets the key where its preflight allows it, also after an outage', async (t) => {
      const { site, gateway, tab } = await startOrdinaryApp(t, backend, 'body');
      await load(tab);
      gateway.proxy = DOWN;
      await add(tab, BOLT);
      await flushOften(tab);

      gateway.proxy = UP;
      await flushOften(tab);

      assert.deepEqual(keysSent(site), [['POST', true]]);
    });
  });

  describe(`An interceptor that gets a token, on ${backend}`, () => {
    it('leaves the cache and the queue working while the browser is offline', async (t) => {
      const { site, profile, tab } = await startOrdinaryApp(t, backend, 'kept');
      await load(tab);
      await profile.setOffline(true);
      await tab.evaluate(() => (app.tokens.current = null));

      assert.deepEqual([await load(tab), await source(tab)], [SAMPLE_WIDGETS, 'cache']);
      await add(tab, BOLT);
      await flushOften(tab);
      assert.deepEqual(await queue(tab), ONE_WAITING);

      await profile.setOffline(false);
      await drained(tab);
      assert.deepEqual(await site.widgets(), WITH_BOLT);
    });

    it('renews one that ran out, and the write arrives once', async (t) => {
      const { site, gateway, tab } = await startOrdinaryApp(t, backend, 'body');
      await load(tab);
      gateway.expireToken();

      assert.deepEqual(await add(tab, BOLT), WITH_BOLT.at(-1));
      assert.deepEqual(await site.widgets(), WITH_BOLT);
    });

    for (const errors of ['kept', 'body', 'message'] as const) {
      it(`keeps twenty writes when renewing gets invalid_grant (errors: ${errors})`, async (t) => {
        const { site, gateway, profile, tab } = await startOrdinaryApp(t, backend, errors);
        await load(tab);
        await tab.evaluate(() => app.connectivity.workOffline(true));
        for (let quantity = 1; quantity <= 20; quantity++) await patch(tab, 1, { quantity });
        gateway.expireToken();
        await profile.clearCookies();

        await tab.evaluate(() => app.connectivity.workOffline(false));
        await flushOften(tab);

        assert.deepEqual(await queue(tab), { pending: 20, failed: [] });
        // A bare message hides the cause, so the writes can only wait.
        if (errors !== 'message') assert.ok(await tab.evaluate(() => app.outbox.paused()));
        await gateway.signIn(profile);
        await flushOften(tab);
        await drained(tab);
        assert.equal(site.delivered.length, 20);
        assert.equal((await site.widgets())[0].quantity, 20);
      });
    }
  });

  describe(`An interceptor that rewrites errors, on ${backend}`, () => {
    for (const errors of ['body', 'message'] as const) {
      it(`lets a read give the cache in an outage, and an error on 403 (errors: ${errors})`, async (t) => {
        const { site, gateway, tab } = await startOrdinaryApp(t, backend, errors);
        await load(tab);

        gateway.proxy = DOWN;
        assert.deepEqual([await load(tab), await source(tab)], [SAMPLE_WIDGETS, 'cache']);

        gateway.proxy = UP;
        site.network = json(403, { detail: 'Not yours' });
        await assert.rejects(load(tab));
        assert.deepEqual(await shown(tab), SAMPLE_WIDGETS);
      });

      it(`lets a write wait out a long outage (errors: ${errors})`, async (t) => {
        const { site, gateway, tab } = await startOrdinaryApp(t, backend, errors);
        await load(tab);
        gateway.proxy = DOWN;
        await add(tab, BOLT);
        await flushOften(tab);
        gateway.proxy = UP;
        site.network = reply(503);
        await flushOften(tab);
        assert.deepEqual(await queue(tab), ONE_WAITING);

        site.network = UP;
        await flushOften(tab);

        assert.deepEqual(await site.widgets(), WITH_BOLT);
      });
    }

    it('keeps a delete that a redirect to the sign-in page turns into an empty 404', async (t) => {
      const { site, gateway, tab } = await startOrdinaryApp(t, backend, 'body');
      await load(tab);
      site.network = (request, ...rest) => {
        const signInPage = request.method === 'GET' ? html(200) : reply(404);
        (request.path === '/login' ? signInPage : redirect(302, '/api/login'))(request, ...rest);
      };
      gateway.proxy = DOWN;
      await tab.evaluate(() => app.settle(app.api.remove(1)));

      gateway.proxy = UP;
      await flush(tab);

      await eventually(() => tab.evaluate(() => app.outbox.paused()), true);
      site.network = UP;
      await flushOften(tab);
      assert.deepEqual(await site.widgets(), SAMPLE_WIDGETS.slice(1));
    });

    it('leaves a refused write readable, with its errors', async (t) => {
      const { site, tab } = await startOrdinaryApp(t, backend, 'body');
      const errors = { bin: ['is full'] };
      site.network = json(422, { errors });
      await tab.evaluate(() => app.connectivity.workOffline(true));
      await add(tab, BOLT);

      await tab.evaluate(() => app.connectivity.workOffline(false));

      await eventually(async () => (await queue(tab)).failed.length, 1);
      const [{ status, response, lastError }] = (await queue(tab)).failed;
      assert.deepEqual({ status, response }, { status: 422, response: { errors, status: 422 } });
      assert.match(lastError ?? '', /422|is full/);
    });
  });
}
