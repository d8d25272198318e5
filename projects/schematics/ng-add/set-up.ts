import type { Tree } from '@angular-devkit/schematics';
import ts from 'typescript';
import { type Export, findImport, findNodes, isCallOf, readSources } from './app-sources';
import type { Application } from './application';
import { findRootCalls } from './root-calls';

const fromLibrary = (name: string): Export => ({ name, module: 'ngx-entity-storage' });
const fromHttp = (name: string): Export => ({ name, module: '@angular/common/http' });

export const PROVIDE_LOCAL_STORAGE = fromLibrary('provideLocalStorage');
export const WITH_OUTBOX = fromLibrary('withOutbox');
export const WITH_READ_BACK = fromLibrary('withReadBack');
export const OFFLINE_READS_INTERCEPTOR = fromLibrary('offlineReadsInterceptor');
export const PROVIDE_HTTP_CLIENT = fromHttp('provideHttpClient');
export const WITH_INTERCEPTORS = fromHttp('withInterceptors');
const HTTP_CLIENT_MODULE = fromHttp('HttpClientModule');

/** What an application has set up so far. An edit outdates it. */
export class SetUp {
  readonly sources: readonly ts.SourceFile[];
  readonly #rootCalls: readonly ts.CallExpression[];

  constructor(
    tree: Tree,
    readonly app: Application,
  ) {
    this.sources = readSources(tree, app.sourceRoot);
    this.#rootCalls = findRootCalls(tree, app);
  }

  /** Finds where the root's providers call a function. That may be in a library. */
  findRootCall(target: Export): ts.CallExpression | undefined {
    return this.#rootCalls.find((call) => isCallOf(call, target));
  }

  /** Whether a call is in the application's own files. Other applications may share a library's. */
  isOwn(call: ts.CallExpression): boolean {
    return call.getSourceFile().fileName.startsWith(`${this.app.sourceRoot}/`);
  }

  /** Any sign of it counts, since to set it up again would undo options such as `withFetch`. */
  hasHttpClient(): boolean {
    const ownCalls = this.sources.flatMap((source) => findNodes(source, ts.isCallExpression));
    const calls = [...this.#rootCalls, ...ownCalls];
    const files = new Set([...this.sources, ...calls.map((call) => call.getSourceFile())]);
    return (
      calls.some((call) => isCallOf(call, PROVIDE_HTTP_CLIENT)) ||
      [...files].some((file) => findImport(file, HTTP_CLIENT_MODULE))
    );
  }
}
