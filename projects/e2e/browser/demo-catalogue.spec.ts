import assert from 'node:assert/strict';
import { describe, it, type TestContext } from 'node:test';
import { DemoPage } from './spec-support/demo-page';
import { eventually } from './spec-support/eventually';
import { DOWN, UP } from './spec-support/networks';
import { newProfile } from './spec-support/profile';
import { send, Site } from './spec-support/server';

const ALL = '5,000 of 5,000 parts match';
const FIRST_PART = 'Aluminium bearing, 1 mm';

const open = async (t: TestContext, site: Site) =>
  DemoPage.open(await newProfile(t), `${site.url}/#/catalogue`);
const firstRow = ({ page }: DemoPage) => page.getByRole('row', { name: FIRST_PART });

describe("The demo's catalogue", () => {
  it('is synced with a progress bar, and searched offline after a reload', async (t) => {
    const site = await Site.start(t, 'demo');
    const held = new Promise<() => void>((resolve) => {
      site.network = ({ query }, _, next) => (query['after'] === '2000' ? resolve(next) : next());
    });
    const demo = await open(t, site);
    const bar = demo.page.getByRole('progressbar');
    await eventually(() => bar.evaluate(({ position }: HTMLProgressElement) => position), 0.4);
    site.network = UP;
    (await held)();
    await demo.sees(ALL);

    site.network = DOWN;
    await demo.page.reload();
    await demo.page.getByRole('searchbox').fill('titanium WASHER 50');

    await demo.sees('1 of 5,000 parts match');
    await demo.sees('Titanium washer, 50 mm');
    await demo.sees('From the cache');
  });

  it("shows another client's change at once, and fetches only what it has missed", async (t) => {
    const site = await Site.start(t, 'demo');
    const [watcher, taker] = [await open(t, site), await open(t, site)];
    for (const text of [ALL, 'Live', 'From the network']) await watcher.sees(text);
    const lists: unknown[] = [];
    site.network = ({ path, query }, _, next) => {
      if (path === '/parts') lists.push(Object.keys(query));
      next();
    };
    await watcher.page.route(/\/api\/parts\?/, (route) => route.abort());

    await firstRow(taker).getByRole('button', { name: 'Take one' }).click();
    await watcher.sees('378', firstRow(watcher));

    await watcher.page.unrouteAll();
    await watcher.workOffline(true);
    await watcher.page.getByText('Live').waitFor({ state: 'detached' });
    await send(`${site.url}/api/parts/1`, 'PATCH', { quantity: 77 });
    await watcher.workOffline(false);
    await watcher.sees('77', firstRow(watcher));
    assert.deepEqual(lists.at(-1), ['changed_since']);
  });
});
