import assert from 'node:assert/strict';
import { it } from 'node:test';
import { openTab } from './site.mjs';

export const textsIn = (html, name) =>
  [...html.matchAll(new RegExp(`<p class="${name}">([^<]*)`, 'g'))].map(([, text]) => text);

/** What every app must do when a server renders it. `start` serves it for the length of one test. */
export function itRendersOnAServer(start) {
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
}
