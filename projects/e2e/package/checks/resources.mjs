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

  it('keeps newer rows when a prerendered page starts in an outage', async (t) => {
    const [site, tab] = [await start(t), await openTab(t)];
    const url = `${site.url}?catalogue`;
    site.prerendered = await (await fetch(url)).text();
    await tab.open(url);
    assert.ok(await tab.becomesStable(8000), 'unstable');
    site.setWidgets([{ id: 1, name: 'Newer bolt' }]);
    await tab.click('Load');
    await tab.shows('.listed', ['Newer bolt']);

    site.beforeApi = (response) => response.sendStatus(503);
    await tab.open(url);

    assert.ok(await tab.becomesStable(8000), 'unstable while the retries wait');
    await tab.shows('.source', ['cache']);
    for (const selector of ['.listed', '.first']) await tab.shows(selector, ['Newer bolt']);
    assert.deepEqual(tab.errors, []);
  });

  it('renders an infinite list and a chained resource, which then grow and refresh', async (t) => {
    const [site, tab] = [await start(t), await openTab(t)];
    const bolt = { id: 1, name: 'Bolt' };
    site.setWidgets([bolt, { id: 2, name: 'Nut' }]);
    const html = await (await fetch(`${site.url}?feed`)).text();
    assert.deepEqual([textsIn(html, 'fed'), textsIn(html, 'chained')], [['Bolt'], ['Bolt']]);
    const waiting = html.includes('ng-version="21.') ? 'idle idle' : 'loading loading';
    assert.deepEqual(textsIn(html, 'waiting'), [waiting]);

    await tab.open(`${site.url}?feed`);
    assert.ok(await tab.becomesStable(8000), 'unstable while the refresh waits');
    await tab.click('More');
    await tab.shows('.fed', ['Bolt', 'Nut']);
    site.setWidgets([{ id: 3, name: 'Pin' }, bolt]);

    await tab.shows('.fed', ['Pin', 'Bolt']);
    await tab.shows('.chained', ['Pin']);
    assert.deepEqual(tab.errors, []);
    assert.equal(site.errors(), '');
  });
}
