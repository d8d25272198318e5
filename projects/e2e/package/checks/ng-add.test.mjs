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

      const providers =
        /provideHttpClient\(\),\s+provideLocalStorage\(withOutbox\(\), withReadBack\(\)\)/;
      assert.match(workspace.read(file), providers);
      assert.deepEqual(await workspace.ngAdd(OFFLINE), []);
      assert.deepEqual(await workspace.ngAdd(), []);
    });

    it(`adds the outbox to ${kind} that was set up without it`, async () => {
      const workspace = await newWorkspace({ standalone });
      await workspace.ngAdd();

      await workspace.ngAdd(OFFLINE);

      const calls = workspace
        .read(file)
        .match(/(provideLocalStorage|provideHttpClient)\((\w+\(\),? ?)*\)/g);
      assert.deepEqual(calls, [
        'provideLocalStorage(withOutbox(), withReadBack())',
        'provideHttpClient()',
      ]);
      assert.match(workspace.read(file), /{ provideLocalStorage, withOutbox, withReadBack } from/);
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

      assert.match(workspace.read(CONFIG), /as storage, withOutbox, withReadBack, withNamespace }/);
      assert.match(
        workspace.read(CONFIG),
        /\[storage\(withNamespace\('é'\), withOutbox\(\), withReadBack\(\),\)/,
      );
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

      assert.match(
        workspace.read(CONFIG),
        /provideLocalStorage\(withOutbox\(\), withReadBack\(\)\)/,
      );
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

      const steps =
        /by hand[^]*\[provideHttpClient\(\), provideLocalStorage\(withOutbox\(\), withReadBack\(\)\)\]/;
      assert.match(workspace.warnings(), steps);
    });
  }

  const STORAGE = `import { provideLocalStorage, withNamespace } from 'ngx-entity-storage';`;
  for (const [place, file, source] of [
    [
      'a route',
      'app/app.routes.ts',
      `export const routes = [{ path: 'a', providers: [provideLocalStorage()] }];`,
    ],
    [
      'the set-up of specs',
      'testing/setup.ts',
      'export const providers = [provideLocalStorage()];',
    ],
  ]) {
    it(`gives the root its own provider, where ${place} has one`, async () => {
      const workspace = await newWorkspace();
      workspace.write(`projects/app/src/${file}`, `${STORAGE}\n${source}`);

      assert.deepEqual(await workspace.ngAdd(OFFLINE), [CONFIG]);

      assert.match(workspace.read(CONFIG), /provideLocalStorage\(withOutbox\(\)/);
    });
  }

  it("edits the call that the root's providers take from another of its files", async () => {
    const workspace = await newWorkspace();
    const core = 'projects/app/src/app/core.ts';
    workspace.write(core, `${STORAGE}\nexport const provideCore = () => [provideLocalStorage()];`);
    workspace.write(
      CONFIG,
      config(`import { provideCore } from './core';`, '{ providers: [provideCore()] }'),
    );

    await workspace.ngAdd(OFFLINE);

    assert.match(workspace.read(core), /provideLocalStorage\(withOutbox\(\)/);
    assert.doesNotMatch(workspace.read(CONFIG), /provideLocalStorage/);
  });

  for (const [kind, name, entry] of [
    ['a library project', 'shared', 'projects/shared/src/public-api.ts'],
    ['a path of tsconfig.json', '@acme/core', 'libs/core/index.ts'],
  ]) {
    it(`leaves alone the providers that come from ${kind}, and says so`, async () => {
      const workspace = await newWorkspace();
      if (name === 'shared') await workspace.generate('library', { name });
      else
        workspace.write(
          'tsconfig.json',
          JSON.stringify({
            compilerOptions: { module: 'preserve', paths: { [name]: [`./${entry}`] } },
          }),
        );
      workspace.write(entry, `export * from './providers';`);
      workspace.write(
        entry.replace(/[^/]+$/, 'providers.ts'),
        `${STORAGE} import { provideHttpClient, withFetch } from '@angular/common/http';
        export const core = [provideHttpClient(withFetch()), provideLocalStorage(withNamespace('a'))];`,
      );
      workspace.write(
        CONFIG,
        config(`import { core } from '${name}';`, '{ providers: [...core] }'),
      );

      assert.deepEqual(await workspace.ngAdd(), []);
      assert.match(workspace.warnings(), /set up already.*providers\.ts/);
      assert.deepEqual(await workspace.ngAdd(OFFLINE), []);
      assert.match(workspace.warnings(), /nothing was changed.*providers\.ts[^]*withOutbox/);
    });
  }

  it('is not stopped by a file in Latin-1', async () => {
    const workspace = await newWorkspace();
    const imports = `import { city } from './city';`;
    workspace.write(
      'projects/app/src/app/city.ts',
      Buffer.from(`export const city = ['Köln'];`, 'latin1'),
    );
    workspace.write(CONFIG, config(imports, '{ providers: [city] }'));

    assert.deepEqual(await workspace.ngAdd(OFFLINE), [CONFIG]);
    assert.equal(workspace.warnings(), '');
  });

  const HTTP = `import { provideHttpClient, withFetch, withInterceptors } from '@angular/common/http';`;
  const INTERCEPTOR = `offlineReadsInterceptor({ match: ({ url }) => url.includes('/api/') })`;
  for (const [before, after] of [
    ['', `withInterceptors([${INTERCEPTOR}])`],
    ['provideHttpClient(withFetch())', `withFetch(), withInterceptors([${INTERCEPTOR}])`],
    ['provideHttpClient(withInterceptors([auth]))', `withInterceptors([auth, ${INTERCEPTOR}])`],
  ]) {
    it(`adds the interceptor last, and once, to [${before}]`, async () => {
      const workspace = await newWorkspace();
      workspace.write(CONFIG, config(before && HTTP, `{ providers: [${before}] }`));

      await workspace.ngAdd({ offlineReads: true });

      const source = workspace.read(CONFIG);
      assert.ok(source.includes(`[provideHttpClient(${after}), provideLocalStorage()]`), source);
      assert.match(source, /import {.*withInterceptors.*} from '@angular\/common\/http'/);
      assert.match(source, /import {.*offlineReadsInterceptor.*} from 'ngx-entity-storage'/);
      assert.deepEqual(await workspace.ngAdd({ offlineReads: true }), []);
    });
  }

  it('says how to add the interceptor to an app that has HttpClientModule', async () => {
    const workspace = await newWorkspace();
    const imports = `import { HttpClientModule } from '@angular/common/http';`;
    workspace.write(
      CONFIG,
      config(imports, '{ providers: [importProvidersFrom(HttpClientModule)] }'),
    );

    assert.deepEqual(await workspace.ngAdd({ offlineReads: true }), []);
    assert.match(workspace.warnings(), /by hand[^]*withInterceptors\(\[offlineReadsInterceptor/);
  });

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
