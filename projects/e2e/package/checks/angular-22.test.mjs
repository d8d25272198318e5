import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { root } from '../../../tools/built-package.mjs';
import { itWorksInABrowser } from './in-browser.mjs';
import { newApp, recentNode, run } from './new-app.mjs';
import { openTab, serve } from './site.mjs';

const textsIn = (html, name) =>
  [...html.matchAll(new RegExp(`<p class="${name}">([^<]*)`, 'g'))].map(([, text]) => text);

describe('Angular 22 with server rendering and Vitest', () => {
  const execPath = recentNode();
  const app = newApp('angular-22', execPath);

  async function start(t, mode = 'production') {
    const built = join(app.folder, 'dist', mode);
    // With a working global localStorage, which all requests would share if the library used it.
    const file = join(app.folder, 'node-storage.db');
    const execArgv = ['--experimental-webstorage', `--localstorage-file=${file}`, '--no-warnings'];
    const renderer = fork(join(built, 'server/server.mjs'), { execPath, execArgv, silent: true });
    t.after(() => renderer.kill());
    let errors = '';
    renderer.stdout.resume();
    renderer.stderr.on('data', (text) => (errors += text));
    const { port } = await new Promise((resolve, reject) =>
      renderer.once('message', resolve).once('close', () => reject(new Error(errors))),
    );
    return Object.assign(await serve(t, join(built, 'browser'), port), { errors: () => errors });
  }

  it('installs from a git URL', () => {
    const url = `git+${pathToFileURL(root)}#${run('git rev-parse HEAD', root).trim()}`;
    app.run(`npm install --include=dev --prefer-offline --no-audit "${url}"`);
    assert.match(app.run(`npm ls ngx-entity-storage @angular/core`), /@angular\/core@22\./);
  });

  it('builds with no warning', () => {
    assert.doesNotMatch(app.run('npx --no -- ng build'), /\[WARNING\]/);
    assert.doesNotMatch(app.run('npx --no -- ng build -c development'), /\[WARNING\]/);
  });

  it('passes its specs on mock storage', () => {
    assert.match(app.run('npx --no -- ng test'), /Tests +2 passed/);
  });

  itWorksInABrowser(start);

  // Only in development mode does Angular compare the server's nodes with the browser's.
  for (const mode of ['production', 'development']) {
    it(`hydrates no rows into three, in ${mode}`, async (t) => {
      const [site, tab] = [await start(t, mode), await openTab(t)];
      assert.match(await (await fetch(site.url)).text(), /No notes/);
      await tab.page.addInitScript(() => {
        localStorage.notes = JSON.stringify(['a', 'b', 'c'].map((name, id) => ({ id, name })));
        // The document is parsed, and the app's module has not run yet.
        const keep = () => (window.rendered = document.querySelector('h1'));
        document.addEventListener('readystatechange', keep, { once: true });
      });

      await tab.open(site.url);

      await tab.shows('.note', ['a', 'b', 'c']);
      await tab.page.getByText('No notes').waitFor({ state: 'detached' });
      assert.ok(await tab.page.evaluate(() => window.rendered.isConnected), 'rendered anew');
      assert.deepEqual(tab.errors, []);
      assert.equal(site.errors(), '');
    });
  }

  it(
    "never shows one request another's data, and queues nothing",
    { timeout: 120_000 },
    async (t) => {
      const site = await start(t);
      const render = async (name) => (await fetch(`${site.url}?visitor=${name}`)).text();
      // Neither write is answered until both are under way, so the two renders overlap.
      const held = [];
      site.beforeApi = (response, next) => held.push(next) === 2 && held.forEach((go) => go());

      const [ada, grace] = await Promise.all([render('ada'), render('grace')]);
      const later = await render('');

      for (const [html, names] of [
        [ada, ['ada']],
        [grace, ['grace']],
        [later, []],
      ]) {
        assert.deepEqual(textsIn(html, 'note'), names);
        assert.deepEqual(textsIn(html, 'widget'), names);
        assert.deepEqual(textsIn(html, 'pending'), []);
      }
      assert.deepEqual(site.widgetNames().sort(), ['Bolt', 'ada', 'grace']);
      assert.equal(site.errors(), '');
    },
  );
});
