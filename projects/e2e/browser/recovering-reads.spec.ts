import type { RequestHandler, Response } from 'express';
import jsonServer from 'json-server';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import type { Page } from 'playwright-core';
import { SAMPLE_WIDGETS } from '../../demo/server/sample-widgets';
import { eventually } from './spec-support/eventually';
import { load, patch, shown, started, startHarness } from './spec-support/harness-tab';
import { DOWN, UP } from './spec-support/networks';
import { startOrdinaryApp } from './spec-support/other-origin';
import { listen, stockApi } from './spec-support/server';

const [FIRST, ...REST] = SAMPLE_WIDGETS;
const EDITED = [{ ...FIRST, quantity: 99 }, ...REST];

/** Opens a list resource, and gives the way to read its status, source and value. */
async function openList(tab: Page) {
  const list = await tab.evaluateHandle(() =>
    lib.listResource(app.api, { injector: app.ref.injector }),
  );
  return () =>
    list.evaluate((list) => [list.status(), list.source(), list.hasValue() && list.value()]);
}

/** Sends white space, steadily, until `finish` sends the list. */
function trickle() {
  const answers: Response[] = [];
  const network: RequestHandler = (_request, response) => {
    answers.push(response.type('json').set('X-Content-Type-Options', 'nosniff'));
    const timer = setInterval(() => response.writableEnded || response.write(' '), 50);
    response.on('close', () => clearInterval(timer));
  };
  const finish = (list: unknown) => answers.forEach((answer) => answer.end(JSON.stringify(list)));
  return { network, answers, finish };
}

const readAndCatch = (tab: Page) =>
  tab.evaluate(() => app.settle(app.api.getAll()).catch(({ message }) => message));

for (const backend of ['xhr', 'fetch']) {
  describe(`A read on ${backend}`, () => {
    it('goes on past its timeout while bytes flow, and is stored', async (t) => {
      const { site, open } = await startHarness(t, backend, stockApi());
      const tab = await open({ timeout: '2000' });
      await load(tab);
      const stream = trickle();
      site.network = stream.network;
      const uncached = await tab.evaluateHandle(() => ({
        rows: app.settle(app.api.getAll({ params: { all: true } })),
      }));
      const list = await openList(tab);

      assert.deepEqual(await load(tab), SAMPLE_WIDGETS);
      await eventually(list, ['resolved', 'cache', SAMPLE_WIDGETS]);
      stream.finish(EDITED);

      await eventually(list, ['resolved', 'network', EDITED]);
      assert.deepEqual(await uncached.evaluate(({ rows }) => rows), EDITED);
      assert.equal(stream.answers.length, 2);
    });

    it('is made again after a lost connection, with the browser online throughout', async (t) => {
      const { site, open } = await startHarness(t, backend, stockApi());
      const tab = await open();
      site.network = (request, response, next) => {
        site.network = UP;
        DOWN(request, response, next);
      };
      await eventually(await openList(tab), ['resolved', 'network', SAMPLE_WIDGETS]);
    });

    it('tells an outage from a refusal behind an interceptor that hides both', async (t) => {
      const { site, gateway, profile, tab } = await startOrdinaryApp(t, backend, 'message');
      await load(tab);

      gateway.proxy = DOWN;
      assert.deepEqual(await readAndCatch(tab), SAMPLE_WIDGETS);
      gateway.proxy = UP;
      site.network = (_request, response) => void response.sendStatus(503);
      assert.deepEqual(await readAndCatch(tab), SAMPLE_WIDGETS);
      site.network = (_request, response) => void response.sendStatus(403);
      assert.equal(await readAndCatch(tab), 'Something went wrong.');
      site.network = (_request, response) => void response.status(403).end();
      assert.equal(await readAndCatch(tab), 'Something went wrong.', 'with an empty body');

      // The interceptor now fails in its own fetch of a token, before the request leaves.
      await profile.setOffline(true);
      await eventually(() => tab.evaluate(() => navigator.onLine), false);
      await tab.evaluate(() => (app.tokens.current = null));
      assert.deepEqual(await readAndCatch(tab), SAMPLE_WIDGETS);
    });

    it('of another origin undoes no edit after Back, and needs no preflight', async (t) => {
      const preflighted: unknown[] = [];
      const allowOrigin: RequestHandler = (request, response, next) => {
        response.set({
          'Access-Control-Allow-Origin': '*',
          'Access-Control-Allow-Methods': 'PATCH',
          'Access-Control-Allow-Headers': '*',
        });
        if (request.method !== 'OPTIONS') return next();
        preflighted.push(request.get('Access-Control-Request-Method'));
        response.sendStatus(204);
      };
      const origin = await listen(t, jsonServer.create().use(allowOrigin, stockApi()));
      const { site, open } = await startHarness(t, backend);
      const tab = await open({ url: `${origin}/api/widgets` });
      await load(tab);
      await patch(tab, FIRST.id, { quantity: 99 });
      await tab.goto(`${site.url}/api/widgets/1`);

      // Chromium only skips the server while the page loads, which an image that hangs draws out.
      let image: Response | undefined;
      site.network = (_request, response) => void (image = response);
      await tab.addInitScript(() => void (new Image().src = '/api/image'));
      await tab.goBack({ waitUntil: 'domcontentloaded' });
      await started(tab);
      const list = await openList(tab);
      const countReads = (url: string) => performance.getEntriesByName(url).length;
      await eventually(() => tab.evaluate(countReads, `${origin}/api/widgets`), 1);
      assert.deepEqual(await shown(tab), EDITED);
      await eventually(() => !!image, true);
      image?.sendStatus(204);

      await eventually(list, ['resolved', 'network', EDITED]);
      assert.equal(
        await tab.evaluate(countReads, `${origin}/api/widgets`),
        backend === 'xhr' ? 2 : 1,
      );
      assert.deepEqual(preflighted, ['PATCH']);
    });
  });
}
