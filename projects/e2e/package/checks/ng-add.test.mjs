import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { newWorkspace } from './workspace.mjs';

const CONFIG = 'projects/app/src/app/app.config.ts';
const MODULE = 'projects/app/src/app/app-module.ts';
const MAIN = 'projects/app/src/main.ts';
const OFFLINE = { offlineWrites: true };

const config = (imports, body) => `${imports}\nexport const appConfig = ${body};\n`;

describe('ng add', () => {
  for (const [kind, standalone, file] of [
    ['a standalone app', true, CONFIG],
    ['an NgModule app', false, MODULE],
  ]) {
    it(`adds provideLocalStorage() to ${kind}, and nothing else`, async () => {
      const workspace = await newWorkspace({ standalone });

      assert.deepEqual(await workspace.ngAdd(), [file]);

      assert.match(workspace.read(file), /{ provideLocalStorage } from 'ngx-entity-storage'/);
      assert.match(workspace.read(file), /providers: \[[^\]]*provideLocalStorage\(\)/);
      assert.doesNotMatch(workspace.read(file), /withOutbox|provideHttpClient/);
      assert.deepEqual(await workspace.ngAdd(), []);
      assert.equal(workspace.warnings(), '');
    });

    it(`adds the outbox and HttpClient to ${kind}, once`, async () => {
      const workspace = await newWorkspace({ standalone });

      assert.deepEqual(await workspace.ngAdd(OFFLINE), [file]);

      const providers = /provideHttpClient\(\),\s+provideLocalStorage\(withOutbox\(\)\)/;
      assert.match(workspace.read(file), providers);
      assert.deepEqual(await workspace.ngAdd(OFFLINE), []);
      assert.deepEqual(await workspace.ngAdd(), []);
    });

    it(`adds the outbox to ${kind} that was set up without it`, async () => {
      const workspace = await newWorkspace({ standalone });
      await workspace.ngAdd();

      await workspace.ngAdd(OFFLINE);

      const calls = workspace.read(file).match(/(provideLocalStorage|provideHttpClient)\(.*?\)+/g);
      assert.deepEqual(calls, ['provideLocalStorage(withOutbox())', 'provideHttpClient()']);
      assert.match(workspace.read(file), /{ provideLocalStorage, withOutbox } from/);
    });
  }

  for (const mark of ['', '\uFEFF']) {
    it(`keeps an alias and other features${mark && ', after a byte order mark'}`, async () => {
      const workspace = await newWorkspace();
      const imports = `import { provideLocalStorage as storage, withNamespace } from 'ngx-entity-storage';`;
      workspace.write(
        CONFIG,
        mark + config(imports, `{ providers: [storage(withNamespace('é'),)] }`),
      );

      await workspace.ngAdd(OFFLINE);

      assert.match(workspace.read(CONFIG), /as storage, withOutbox, withNamespace }/);
      assert.match(workspace.read(CONFIG), /\[storage\(withNamespace\('é'\), withOutbox\(\),\)/);
    });
  }

  for (const [name, use] of [
    ['provideHttpClient', 'provideHttpClient()'],
    ['HttpClientModule', 'HttpClientModule'],
  ]) {
    it(`leaves HttpClient alone where another file has ${name}`, async () => {
      const workspace = await newWorkspace();
      const source = `import { ${name} } from '@angular/common/http';\nexport const core = [${use}];`;
      workspace.write('projects/app/src/app/core/core.ts', source);

      await workspace.ngAdd(OFFLINE);

      assert.match(workspace.read(CONFIG), /provideLocalStorage\(withOutbox\(\)\)/);
      assert.doesNotMatch(workspace.read(CONFIG), /provideHttpClient/);
    });
  }

  it('does not take a spec, a comment or a bare import for the provider', async () => {
    const workspace = await newWorkspace();
    const imports = `import { provideLocalStorage } from 'ngx-entity-storage';`;
    workspace.write('projects/app/src/app/a.spec.ts', `${imports} provideLocalStorage();`);
    workspace.write(CONFIG, config(`${imports} // provideLocalStorage()`, '{ providers: [] }'));

    await workspace.ngAdd();

    assert.match(workspace.read(CONFIG), /providers: \[provideLocalStorage\(\)\]/);
  });

  for (const [place, standalone, file, source] of [
    ['the app starts in another file', true, MAIN, `import('./bootstrap');`],
    ['a function makes the config', true, CONFIG, config('', 'makeConfig()')],
    ['the providers are a variable', true, CONFIG, config('', '{ providers: shared }')],
    ['the providers are a shorthand', true, CONFIG, config('', '{ providers }')],
    ['the config spreads another', true, CONFIG, config('', '{ ...shared }')],
    [
      "a module's providers are a variable",
      false,
      MODULE,
      `import { NgModule } from '@angular/core';\n@NgModule({ providers: shared }) export class AppModule {}`,
    ],
  ]) {
    it(`changes nothing, and says what to add, where ${place}`, async () => {
      const workspace = await newWorkspace({ standalone });
      workspace.write(file, source);

      assert.deepEqual(await workspace.ngAdd(OFFLINE), []);

      const steps = /by hand[^]*\[provideHttpClient\(\), provideLocalStorage\(withOutbox\(\)\)\]/;
      assert.match(workspace.warnings(), steps);
    });
  }

  it('sets up the application that is named, and asks for a name among several', async () => {
    const workspace = await newWorkspace();
    await workspace.generate('library', { name: 'shared' });
    assert.deepEqual(await workspace.ngAdd(), [CONFIG]);
    await workspace.generate('application', { name: 'admin' });

    await assert.rejects(workspace.ngAdd(), /several.*--project one of: app, admin/);
    await assert.rejects(workspace.ngAdd({ project: 'shared' }), /no application "shared"/);
    assert.deepEqual(await workspace.ngAdd({ project: 'admin' }), [
      'projects/admin/src/app/app.config.ts',
    ]);
  });
});
