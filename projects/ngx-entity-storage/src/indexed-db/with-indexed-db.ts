import { inject, InjectionToken, provideEnvironmentInitializer } from '@angular/core';
import { StorageFeature } from '../storage/providers';
import { StorageError } from '../storage/storage-error';
import { ISOLATED_STORAGE } from '../storage/tokens';
import { Database, DATABASE } from './database/database';
import { NAMESPACE_WIPES } from './database/namespace-wipes';
import { PROVIDED_DATABASE, ProvidedDatabase } from './provided-database';

const INDEXED_DB_PROVIDED = /* @__PURE__ */ new InjectionToken<boolean>('INDEXED_DB_PROVIDED');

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
      { provide: INDEXED_DB_PROVIDED, useValue: true },
      { provide: PROVIDED_DATABASE, useFactory: createProvidedDatabase },
      provideEnvironmentInitializer(() => inject(NAMESPACE_WIPES).resume()),
    ],
  };
}

/** Without the feature, signing out would leave the data of stores that are not open. */
export function assertIndexedDbProvided(key: string): void {
  const isProvided = inject(INDEXED_DB_PROVIDED, { optional: true });
  const isMocked = inject(ISOLATED_STORAGE, { optional: true });
  if (isProvided || isMocked) return;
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
