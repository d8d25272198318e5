import { inject, InjectionToken, provideEnvironmentInitializer } from '@angular/core';
import { StorageFeature } from '../storage/providers';
import { StorageError } from '../storage/storage-error';
import { Database, DATABASE } from './database/database';
import { NAMESPACE_WIPES } from './database/namespace-wipes';
import { PROVIDED_DATABASE, ProvidedDatabase } from './provided-database';

/** Whether an `IndexedDbEntityService` may be created. */
export const INDEXED_DB_ALLOWED: InjectionToken<boolean> = /* @__PURE__ */ new InjectionToken(
  'INDEXED_DB_ALLOWED',
);

/**
 * Lets the application use `IndexedDbEntityService`, and makes `clearNamespace` reach its data,
 * whether or not a store is open.
 *
 * @example
 * ```ts
 * bootstrapApplication(App, { providers: [provideLocalStorage(withIndexedDb())] });
 * ```
 */
export function withIndexedDb(): StorageFeature {
  return {
    ɵproviders: [
      { provide: DATABASE, useFactory: () => new Database() },
      { provide: INDEXED_DB_ALLOWED, useValue: true },
      { provide: PROVIDED_DATABASE, useFactory: createProvidedDatabase },
      provideEnvironmentInitializer(() => inject(NAMESPACE_WIPES).resume()),
    ],
  };
}

/** Without the feature, a start would not finish the wipe that a closed tab has left. */
export function assertIndexedDbProvided(key: string): void {
  if (inject(INDEXED_DB_ALLOWED, { optional: true })) return;
  throw new StorageError('invalid', key, 'it needs provideLocalStorage(withIndexedDb())');
}

function createProvidedDatabase(): ProvidedDatabase {
  const database = inject(DATABASE);
  const wipes = inject(NAMESPACE_WIPES);
  return {
    async transact(mode, work) {
      await wipes.finishAll();
      return database.transact(mode, work);
    },
  };
}
