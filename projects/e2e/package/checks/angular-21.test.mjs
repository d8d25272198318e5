import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { manifest } from '../../../tools/built-package.mjs';
import { chromeFlags, findChrome } from '../../../tools/chrome.mjs';
import { itTakesAnExistingAppOffline } from './existing-app.mjs';
import { itWorksInABrowser } from './in-browser.mjs';
import { newApp } from './new-app.mjs';
import { itRendersOnAServer } from './on-server.mjs';
import { itRendersResources } from './resources.mjs';
import { itIsSetUpByNgAdd, itSetsUpAnNgModuleApp } from './set-up.mjs';
import { openTab, serveRendered } from './site.mjs';
import { sourceFor21 } from './sources.mjs';

describe('Angular 21.0 with zone.js and Karma', () => {
  const app = newApp('angular-21');
  const start = (t, mode) => serveRendered(t, app, mode);

  it(`installs from ${sourceFor21.name}, on the oldest Angular of the peer range`, () => {
    app.run(`npm install --include=dev --prefer-offline --no-audit "${sourceFor21.location}"`);

    const { version } = JSON.parse(app.read('node_modules/@angular/core/package.json'));
    const [oldestRange] = manifest.peerDependencies['@angular/core'].split(' || ');
    assert.equal(`^${version}`, oldestRange);
  });

  itIsSetUpByNgAdd(app);

  it('passes its specs on mock storage', async () => {
    const browser = { CHROME_BIN: await findChrome(), CHROME_FLAGS: chromeFlags.join(' ') };
    assert.match(app.ng('test', browser), /Executed 2 of 2 SUCCESS/);
  });

  itWorksInABrowser(start);
  itRendersOnAServer(start);
  itRendersResources(start);

  it("is kept unstable by a timer of its own, so the library's would show", async (t) => {
    const [site, tab] = [await start(t), await openTab(t)];
    await tab.open(site.url);

    await tab.page.evaluate(() => void window.zone.run(() => setTimeout(Date.now, 3_600_000)));

    assert.equal(await tab.becomesStable(1000), false);
  });

  itSetsUpAnNgModuleApp(app);
  itTakesAnExistingAppOffline(app);
});
