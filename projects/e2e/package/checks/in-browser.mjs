import assert from 'node:assert/strict';
import { it } from 'node:test';
import { openTab } from './site.mjs';

/** What every app must do in a browser. `start` serves the app for the length of one test. */
export function itWorksInABrowser(start) {
  it('stores an entity, and has it after a reload', async (t) => {
    const [site, tab] = [await start(t), await openTab(t)];
    await tab.open(site.url);

    await tab.click('Add note');
    await tab.shows('.note', ['Order bolts']);
    await tab.open(site.url);

    await tab.shows('.note', ['Order bolts']);
    assert.deepEqual(tab.errors, []);
  });

  it('reads and writes through an outage, and is stable while a retry waits', async (t) => {
    const [site, tab] = [await start(t), await openTab(t)];
    await tab.open(site.url);
    await tab.click('Load');
    await tab.shows('.source', ['network']);

    site.beforeApi = (response) => response.set('Retry-After', '3600').sendStatus(503);
    await tab.click('Add widget');
    await tab.shows('.pending', ['waiting']);
    // Sooner than the caller's timeout, so that its timer would be noticed too.
    assert.ok(await tab.becomesStable(8000), 'unstable after the refused write');

    await tab.open(site.url);
    await tab.click('Load');
    await tab.shows('.source', ['cache']);
    await tab.shows('.widget', ['Bolt', 'Washer']);
    await tab.shows('.pending', ['waiting']);
    assert.ok(await tab.becomesStable(8000), 'unstable after the reload');

    site.beforeApi = undefined;
    await tab.click('Send now');
    await tab.shows('.pending', []);
    await tab.shows('.widget', ['Bolt', 'Washer']);
    assert.deepEqual(site.widgetNames(), ['Bolt', 'Washer']);
    assert.deepEqual(tab.errors, []);
  });
}
