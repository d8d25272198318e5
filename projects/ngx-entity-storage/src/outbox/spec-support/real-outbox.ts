import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { Outbox, provideLocalStorage, StorageMonitor, withOutbox } from 'ngx-entity-storage';
import { collect } from '../../storage/spec-support/apps';
import { until } from '../../storage/spec-support/waiting';

const DATABASE_OF_TABLE = {
  ledger: 'ngx-entity-storage',
  writes: 'ngx-entity-storage-outbox',
  files: 'ngx-entity-storage-outbox',
};
type TableName = keyof typeof DATABASE_OF_TABLE;

/** Runs work on one of the outbox's tables, as any script can. */
export async function onTable<R>(name: TableName, work: (table: IDBObjectStore) => R) {
  const databaseName = DATABASE_OF_TABLE[name];
  const opening = indexedDB.open(databaseName, 1);
  opening.onupgradeneeded = () => {
    for (const [table, owner] of Object.entries(DATABASE_OF_TABLE)) {
      if (owner === databaseName) opening.result.createObjectStore(table, { keyPath: 'key' });
    }
  };
  await new Promise((resolve) => (opening.onsuccess = resolve));
  const transaction = opening.result.transaction(name, 'readwrite');
  const result = work(transaction.objectStore(name));
  await new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  }).finally(() => opening.result.close());
  return result;
}

export const recordsOf = async (name: TableName) =>
  (await onTable(name, (table) => table.getAll())).result;

/** Empties the browser's own storage and the outbox's databases around each spec of the suite. */
export function useRealStorage() {
  async function clear() {
    TestBed.resetTestingModule();
    for (const name of ['ledger', 'writes', 'files'] as const) {
      await onTable(name, (table) => table.clear());
    }
    localStorage.clear();
  }
  beforeEach(clear);
  afterEach(clear);
}

/** An application with the outbox, on the browser's own storage. A second call is a reload. */
export function startRealOutbox() {
  TestBed.resetTestingModule().configureTestingModule({
    providers: [provideHttpClient(), provideHttpClientTesting(), provideLocalStorage(withOutbox())],
  });
  const http = TestBed.inject(HttpTestingController);
  const outbox = TestBed.inject(Outbox);

  async function nextWrite() {
    const found: ReturnType<typeof http.match> = [];
    await until(() => found.push(...http.match(({ method }) => method !== 'GET')));
    return found[0];
  }
  return { outbox, nextWrite, faults: collect(TestBed.inject(StorageMonitor).errors$) };
}
