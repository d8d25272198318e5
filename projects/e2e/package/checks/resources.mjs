import assert from 'node:assert/strict';
import { it } from 'node:test';
import { textsIn } from './on-server.mjs';
import { openTab } from './site.mjs';

const RESOLVED = ['resolved resolved resolved'];

/** What the resources must do in an app that a server renders. `start` serves it for one test. */
export function itRendersResources(start) {
  for (const mode of ['production', 'development']) {
    it(`renders resources on the server, and hydrates them with no request, in ${mode}`, async (t) => {
      const [site, tab] = [await start(t, mode), await openTab(t)];
      // A renderer that did not wait for the answers would be done before them.
      site.beforeApi = (_, next) => setTimeout(next, 200);
      const html = await (await fetch(`${site.url}?catalogue`)).text();
      assert.deepEqual(textsIn(html, 'listed'), ['Bolt']);
      assert.deepEqual(textsIn(html, 'first'), ['Bolt']);
      assert.deepEqual(textsIn(html, 'shop'), ['Hardware']);

      const requests = [];
      tab.page.on('request', (request) => requests.push(request.url()));
      await tab.page.addInitScript(() => {
        const keep = () => (window.rendered = document.querySelector('.listed'));
        document.addEventListener('readystatechange', keep, { once: true });
      });
      await tab.open(`${site.url}?catalogue`);

      assert.ok(await tab.becomesStable(8000), 'unstable');
      await tab.shows('.state', RESOLVED);
      await tab.shows('.widget', ['Bolt']);
      assert.ok(await tab.page.evaluate(() => window.rendered.isConnected), 'rendered anew');
      assert.deepEqual(
        requests.filter((url) => url.includes('/api/')),
        [],
      );
      assert.deepEqual(tab.errors, []);
      assert.equal(site.errors(), '');
    });
  }

  it('keeps an accepted write when an older, prerendered page loads', async (t) => {
    const [site, tab] = [await start(t, 'development'), await openTab(t)];
    const url = `${site.url}?catalogue`;
    const body = await (await fetch(url)).text();
    assert.match(body, /"ng-state".*Bolt/s);
    site.prerendered = body;
    await tab.open(url);
    await tab.shows('.state', RESOLVED);
    const accepted = tab.page.waitForResponse((answer) => answer.request().method() === 'PATCH');
    await tab.click('Rename');
    await accepted;
    await tab.shows('.pending', []);

    await tab.open(url);

    assert.ok(await tab.becomesStable(8000), 'unstable');
    await tab.shows('.state', RESOLVED);
    for (const selector of ['.listed', '.first', '.widget'])
      await tab.shows(selector, ['Hex bolt']);
    assert.deepEqual(tab.errors, []);
  });
}
