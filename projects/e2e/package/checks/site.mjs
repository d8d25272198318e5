import jsonServer from 'json-server';
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { request as forward } from 'node:http';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { chromeFlags, findChrome } from '../../../tools/chrome.mjs';
import { recentNode } from './new-app.mjs';

/**
 * Serves a built app and its API until the test ends. Set `beforeApi` to come between the two, and
 * `prerendered` to give that HTML in place of a newly rendered page.
 *
 * @param rendererPort Where the app's own server listens, if it has one.
 */
export async function serve(t, files, rendererPort) {
  const router = jsonServer.router({
    widgets: [{ id: 1, name: 'Bolt' }],
    shop: { name: 'Hardware' },
  });
  const site = {
    beforeApi: undefined,
    prerendered: undefined,
    /** A change by someone on another machine. */
    setWidgets: (widgets) => void (router.db.getState().widgets = widgets),
    widgetNames: () => router.db.getState().widgets.map(({ name }) => name),
  };
  const render = ({ url: path, headers }, response, next) => {
    if (site.prerendered) return response.send(site.prerendered);
    if (!rendererPort) return next();
    forward({ host: '127.0.0.1', port: rendererPort, path, headers }, (page) =>
      page.pipe(response.writeHead(page.statusCode, page.headers)),
    )
      .on('error', next)
      .end();
  };
  const server = jsonServer
    .create()
    .use(
      '/api',
      (request, response, next) => (site.beforeApi ?? (() => next()))(response, next),
      router,
    )
    .get('/', render)
    .use(jsonServer.defaults({ static: files, logger: false }))
    .listen(0, '127.0.0.1');
  t.after(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return Object.assign(site, { url: `http://127.0.0.1:${server.address().port}/` });
}

/** Like `serve`, for an app whose own server renders its pages. `errors()` is what that printed. */
export async function serveRendered(t, app, mode = 'production') {
  const built = join(app.folder, 'dist', mode);
  // With a working global localStorage, which all requests would share if the library used it.
  const file = join(app.folder, 'node-storage.db');
  const execArgv = ['--experimental-webstorage', `--localstorage-file=${file}`, '--no-warnings'];
  const options = { execPath: recentNode(), execArgv, silent: true };
  const renderer = fork(join(built, 'server/server.mjs'), options);
  t.after(() => renderer.kill());
  let errors = '';
  renderer.stdout.resume();
  renderer.stderr.on('data', (text) => (errors += text));
  const { port } = await new Promise((resolve, reject) =>
    renderer.once('message', resolve).once('close', () => reject(new Error(errors))),
  );
  return Object.assign(await serve(t, join(built, 'browser'), port), { errors: () => errors });
}

/** A tab in a new browser, which closes with the test. */
export async function openTab(t) {
  const browser = await chromium.launch({ executablePath: await findChrome(), args: chromeFlags });
  t.after(() => browser.close());
  const page = await browser.newPage();
  const [errors, logs] = [[], []];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => {
    const isFault = ['error', 'warning'].includes(message.type());
    // Chromium itself logs each answer of 503, which the tests ask for.
    (isFault && !message.text().includes('status of 503') ? errors : logs).push(message.text());
  });
  return {
    page,
    errors,
    logs,
    async open(url) {
      await page.goto(url);
      await page.waitForFunction(() => window.app);
    },
    click: (name) => page.getByRole('button', { name }).click(),
    /** Waits until the elements that match hold just these texts. */
    async shows(selector, texts) {
      const same = ([selector, texts]) =>
        `${[...document.querySelectorAll(selector)].map((node) => node.textContent)}` ===
        `${texts}`;
      // The assertion says more than the timeout would.
      await page.waitForFunction(same, [selector, texts]).catch(() => undefined);
      assert.deepEqual(await page.locator(selector).allTextContents(), texts);
    },
    /** Whether the application becomes stable within some milliseconds. */
    becomesStable: (within) =>
      Promise.race([
        page
          .evaluate(() => window.app.whenStable())
          .then(
            () => true,
            () => false,
          ),
        new Promise((resolve) => setTimeout(resolve, within, false).unref()),
      ]),
  };
}
