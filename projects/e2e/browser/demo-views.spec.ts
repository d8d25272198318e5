import assert from 'node:assert/strict';
import { describe, it, type TestContext } from 'node:test';
import { createApi } from '../../demo/server/api';
import { FULL_STOCKROOM } from '../../demo/server/sample-widgets';
import { DemoPage, namesOnPage } from './spec-support/demo-page';
import { eventually } from './spec-support/eventually';
import { DOWN, UP } from './spec-support/networks';
import { newProfile } from './spec-support/profile';
import { Site } from './spec-support/server';

const NO_COPY = 'The server is out of reach, and this browser has no copy yet.';

async function start(t: TestContext) {
  const site = await Site.start(t, 'demo', createApi(FULL_STOCKROOM));
  return { site, demo: await DemoPage.openLoaded(await newProfile(t), site.url) };
}

describe("The demo's pages", () => {
  it('come from the server, and offline from the cache if they have been seen', async (t) => {
    const { demo } = await start(t);
    await demo.lists(namesOnPage(1));
    await demo.press('Next');
    await demo.lists(namesOnPage(2));

    await demo.workOffline(true);
    await demo.page.reload();
    await demo.lists(namesOnPage(1));
    await demo.press('Next');
    await demo.lists(namesOnPage(2));
    await demo.sees('From the cache');
    await demo.press('Next');
    await demo.sees(NO_COPY);
    await demo.sees('Page 3 of 3');
    await demo.lists([]);

    await demo.workOffline(false);
    await demo.lists(namesOnPage(3));
  });
});

describe("The demo's details", () => {
  it('say that a widget is loading, and then show it', async (t) => {
    const { site, demo } = await start(t);
    const held = new Promise<() => void>((resolve) => {
      site.network = (_request, _response, next) => resolve(next);
    });
    await demo.page.goto(`${site.url}/#/widgets/20`);
    await demo.sees('Loading…');

    const answer = await held;
    site.network = UP;
    answer();

    await demo.sees('Zinc bracket', demo.region('Details'));
  });

  it('tell a fault of the server from a widget that is not there', async (t) => {
    const { site, demo } = await start(t);
    site.network = (_request, response) => void response.sendStatus(500);
    await demo.page.goto(`${site.url}/#/widgets/99`);
    await demo.sees('The widget could not be loaded. The server answered 500.');

    site.network = UP;
    await demo.press('Try again');

    await demo.sees('There is no such widget.');
  });

  it('show the copy offline, or say that there is none until the network is back', async (t) => {
    const { site, demo } = await start(t);
    site.network = DOWN;
    await demo.openWidget('Walnut dial');
    await demo.sees('D-09', demo.region('Details'));
    await demo.sees('From the cache');
    await demo.page.goto(`${site.url}/#/widgets/20`);
    await demo.sees(NO_COPY);

    site.network = UP;
    await demo.page.evaluate(() => dispatchEvent(new Event('online')));

    await demo.sees('Zinc bracket', demo.region('Details'));
  });
});

describe('A photo in the demo', () => {
  it('is given offline to a widget that was made offline, and arrives after a reload', async (t) => {
    const { site, demo } = await start(t);
    const buffer = await demo.page.screenshot({ clip: { x: 0, y: 0, width: 320, height: 240 } });
    const photo = demo.page.getByRole('img', { name: "The widget's photo" });
    const widthOfPhoto = () => photo.evaluate((image: HTMLImageElement) => image.naturalWidth);
    await demo.workOffline(true);
    await demo.add('Bolt');
    await demo.openWidget('Bolt');

    await demo.choosePhoto({ name: 'bolt.png', mimeType: 'image/png', buffer });
    await demo.sees('2 waiting');
    await eventually(widthOfPhoto, 320);
    await demo.page.reload();
    await demo.sees('Photo waiting');
    await demo.sees('Photo of Bolt', demo.region('Queue'));
    assert.equal(site.delivered.length, 0);

    await demo.workOffline(false);

    await demo.sees('All sent');
    await eventually(widthOfPhoto, 320);
    const stored = await fetch(`${site.url}/api/widgets/${FULL_STOCKROOM.length + 1}/photo`);
    assert.ok(buffer.equals(Buffer.from(await stored.arrayBuffer())));
    assert.deepEqual(
      site.delivered.map(({ method }) => method),
      ['POST', 'PUT'],
    );
  });

  it('is refused if it is no picture, by the page and by the server', async (t) => {
    const { site, demo } = await start(t);
    await demo.openWidget('Walnut dial');

    await demo.choosePhoto({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('a') });

    await demo.sees(/^A photo must be/);
    await demo.sees('No photo yet.');
    assert.equal(site.delivered.length, 0);
    const answer = await fetch(`${site.url}/api/widgets/6/photo`, { method: 'PUT', body: 'a' });
    assert.equal(answer.status, 415);
  });
});
