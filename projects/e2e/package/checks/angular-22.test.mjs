import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { root } from '../../../tools/built-package.mjs';
import { itFollowsTheGuide } from './guide.mjs';
import { itWorksInABrowser } from './in-browser.mjs';
import { newApp, recentNode, run } from './new-app.mjs';
import { itRendersOnAServer } from './on-server.mjs';
import { itRendersResources } from './resources.mjs';
import { itIsSetUpByNgAdd, itSetsUpAnNgModuleApp } from './set-up.mjs';
import { serveRendered } from './site.mjs';

describe('Angular 22, zoneless, with Vitest', () => {
  const app = newApp('angular-22', recentNode());
  const start = (t, mode) => serveRendered(t, app, mode);

  it('installs from a git URL', () => {
    const url = `git+${pathToFileURL(root)}#${run('git rev-parse HEAD', root).trim()}`;
    app.run(`npm install --include=dev --prefer-offline --no-audit "${url}"`);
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
