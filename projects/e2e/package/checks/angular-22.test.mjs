import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { itFollowsTheGuide } from './guide.mjs';
import { itWorksInABrowser } from './in-browser.mjs';
import { newApp, recentNode } from './new-app.mjs';
import { itRendersOnAServer } from './on-server.mjs';
import { itRendersResources } from './resources.mjs';
import { itIsSetUpByNgAdd, itSetsUpAnNgModuleApp } from './set-up.mjs';
import { serveRendered } from './site.mjs';
import { sourceFor22 } from './sources.mjs';

describe('Angular 22, zoneless, with Vitest', () => {
  const app = newApp('angular-22', recentNode());
  const start = (t, mode) => serveRendered(t, app, mode);

  it(`installs from ${sourceFor22.name}`, () => {
    app.run(`npm install --include=dev --prefer-offline --no-audit "${sourceFor22.location}"`);
    assert.match(app.run(`npm ls ngx-entity-storage @angular/core`), /@angular\/core@22\./);
  });

  itIsSetUpByNgAdd(app);

  it('passes its specs on mock storage', () => {
    assert.match(app.ng('test'), /Tests +2 passed/);
  });

  itWorksInABrowser(start);
  itRendersOnAServer(start);
  itRendersResources(start);
  itSetsUpAnNgModuleApp(app);
  itFollowsTheGuide(app);
});
