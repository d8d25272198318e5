import assert from 'node:assert/strict';
import { it } from 'node:test';

/** Sets an app up with the real `ng add`, and builds it. The later tests run on what this made. */
export function itIsSetUpByNgAdd(app) {
  it('gets its providers from ng add, and nothing from a second run', () => {
    app.ng('add ngx-entity-storage --offline-writes');
    const config = app.read('src/app.config.ts');
    assert.match(config, /provideLocalStorage\(withOutbox\(\)/);
    assert.equal(config.match(/provideHttpClient\(/g).length, 1);

    assert.match(app.ng('add ngx-entity-storage --offline-writes'), /Nothing to be done/);
    assert.equal(app.read('src/app.config.ts'), config);
  });

  it('builds with no warning', () => {
    assert.doesNotMatch(app.ng('build'), /\[WARNING\]/);
    assert.doesNotMatch(app.ng('build -c development'), /\[WARNING\]/);
  });
}

/** This adds a second project to the workspace, so it comes after the tests that name none. */
export function itSetsUpAnNgModuleApp(app) {
  it('sets up a new NgModule app with ng add --defaults', () => {
    app.ng('generate application modular --no-standalone --skip-package-json --defaults');

    app.ng('add ngx-entity-storage --project modular --defaults');

    const module = app.read('projects/modular/src/app/app-module.ts');
    assert.match(module, /providers: \[[^\]]*provideLocalStorage\(\)/);
    app.run('npx --no -- ngc --noEmit -p projects/modular/tsconfig.app.json');
  });
}
