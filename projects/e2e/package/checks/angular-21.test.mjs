import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { chromeFlags, findChrome } from '../../../tools/chrome.mjs';
import { itWorksInABrowser } from './in-browser.mjs';
import { newApp, packedFile } from './new-app.mjs';
import { openTab, serve } from './site.mjs';

describe('Angular 21 with zone.js and Karma', () => {
  const app = newApp('angular-21');
  const start = (t) => serve(t, join(app.folder, 'dist/production/browser'));

  it('installs the packed file', () => {
    app.run(`npm install --include=dev --prefer-offline --no-audit "${packedFile}"`);
    assert.match(app.run(`npm ls ngx-entity-storage @angular/core`), /@angular\/core@21\./);
  });

  it('builds with no warning', () => {
    assert.doesNotMatch(app.run('npx --no -- ng build'), /\[WARNING\]/);
  });

  it('passes its specs on mock storage', async () => {
    const browser = { CHROME_BIN: await findChrome(), CHROME_FLAGS: chromeFlags.join(' ') };
    assert.match(app.run('npx --no -- ng test', browser), /Executed 2 of 2 SUCCESS/);
  });

  itWorksInABrowser(start);

  it("is kept unstable by a timer of its own, so the library's would show", async (t) => {
    const [site, tab] = [await start(t), await openTab(t)];
    await tab.open(site.url);

    await tab.page.evaluate(() => void window.zone.run(() => setTimeout(Date.now, 3_600_000)));

    assert.equal(await tab.becomesStable(1000), false);
  });
});
