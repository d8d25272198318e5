import { chain, noop, type Rule } from '@angular-devkit/schematics';
import { addRootProvider } from '@schematics/angular/utility';
import type ts from 'typescript';
import { type Export, findCall, findImport } from './app-sources';

export const PROVIDE_LOCAL_STORAGE: Export = {
  name: 'provideLocalStorage',
  module: 'ngx-entity-storage',
};
export const WITH_OUTBOX: Export = { name: 'withOutbox', module: 'ngx-entity-storage' };
const PROVIDE_HTTP_CLIENT: Export = { name: 'provideHttpClient', module: '@angular/common/http' };
const HTTP_CLIENT_MODULE: Export = { name: 'HttpClientModule', module: '@angular/common/http' };

/** Whether the app sets `HttpClient` up. Doing that again would undo options such as `withFetch`. */
export function providesHttpClient(sources: readonly ts.SourceFile[]): boolean {
  return (
    findCall(sources, PROVIDE_HTTP_CLIENT) !== undefined ||
    sources.some((source) => findImport(source, HTTP_CLIENT_MODULE))
  );
}

/** Adds `provideLocalStorage()`, unless the app calls it. */
export function addStorage(project: string, sources: readonly ts.SourceFile[]): Rule {
  if (findCall(sources, PROVIDE_LOCAL_STORAGE)) return noop();
  return addProvider(project, PROVIDE_LOCAL_STORAGE);
}

/** Adds what the app lacks of `provideHttpClient()` and `provideLocalStorage(withOutbox())`. */
export function addStorageWithOutbox(project: string, sources: readonly ts.SourceFile[]): Rule {
  const httpClient = providesHttpClient(sources)
    ? noop()
    : addProvider(project, PROVIDE_HTTP_CLIENT);
  if (findCall(sources, WITH_OUTBOX)) return httpClient;

  const storageCall = findCall(sources, PROVIDE_LOCAL_STORAGE);
  // The call is edited first, since any other edit would move it.
  if (storageCall) return chain([addOutboxToCall(storageCall), httpClient]);

  const storage = addRootProvider(project, ({ code, external }) => {
    const provide = external(PROVIDE_LOCAL_STORAGE.name, PROVIDE_LOCAL_STORAGE.module);
    const outbox = external(WITH_OUTBOX.name, WITH_OUTBOX.module);
    return code`${provide}(${outbox}())`;
  });
  return chain([httpClient, storage]);
}

function addProvider(project: string, { name, module }: Export): Rule {
  return addRootProvider(project, ({ code, external }) => code`${external(name, module)}()`);
}

function addOutboxToCall(call: ts.CallExpression): Rule {
  return (tree) => {
    const source = call.getSourceFile();
    const recorder = tree.beginUpdate(source.fileName);

    const outboxImport = findImport(source, WITH_OUTBOX);
    const storageImport = findImport(source, PROVIDE_LOCAL_STORAGE);
    if (!outboxImport && storageImport) {
      recorder.insertRight(storageImport.end, `, ${WITH_OUTBOX.name}`);
    }

    const feature = `${outboxImport?.name.text ?? WITH_OUTBOX.name}()`;
    const lastFeature = call.arguments.at(-1);
    if (lastFeature) recorder.insertRight(lastFeature.end, `, ${feature}`);
    else recorder.insertRight(call.arguments.pos, feature);

    tree.commitUpdate(recorder);
  };
}
