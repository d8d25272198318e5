import { DestroyRef, inject, InjectionToken } from '@angular/core';
import { injectWindow, ISOLATED_STORAGE, LOCAL_STORAGE } from '../storage/tokens';
import { Entry } from './entry';

/** An entry's latest revision, or the lease of the tab that sends. */
export interface LedgerRecord {
  readonly key: string;
  /** When it was written. */
  readonly at: number;
  readonly entry?: Entry;
  readonly holder?: string;
}

/**
 * What must be exact between tabs. A tab's view of localStorage can be stale even inside a lock,
 * but an IndexedDB transaction cannot. Neither method rejects.
 */
export interface Ledger {
  /** Reads a record, replaces it with what `change` gives, if anything, and returns the result. */
  update(
    key: string,
    change: (record?: LedgerRecord) => LedgerRecord | undefined,
  ): Promise<LedgerRecord | undefined>;
  prune(isStale: (record: LedgerRecord) => boolean): Promise<unknown>;
}

const memories = /* @__PURE__ */ new WeakMap<Storage, Ledger>();

export const LEDGER: InjectionToken<Ledger> = /* @__PURE__ */ new InjectionToken('LEDGER', {
  factory: () => {
    const storage = inject(LOCAL_STORAGE);
    const memory = memories.get(storage) ?? memoryLedger();
    memories.set(storage, memory);
    return inject(ISOLATED_STORAGE, { optional: true }) ? memory : databaseLedger(memory);
  },
});

export function memoryLedger(): Ledger {
  const records = new Map<string, LedgerRecord>();
  return {
    update: async (key, change) => {
      const record = change(records.get(key));
      if (record) records.set(key, record);
      return records.get(key);
    },
    prune: async (isStale) =>
      records.forEach((record) => isStale(record) && records.delete(record.key)),
  };
}

function databaseLedger(fallback: Ledger): Ledger {
  const window = injectWindow() as Window;
  let database: Promise<IDBDatabase> | undefined;
  const close = (): void => {
    database?.then((open) => open.close()).catch(() => undefined);
    database = undefined;
  };
  inject(DestroyRef).onDestroy(close);

  async function transact(work: (records: IDBObjectStore) => void): Promise<unknown> {
    database ??= new Promise((resolve, reject) => {
      const request = window.indexedDB.open('ngx-entity-storage', 1);
      request.onupgradeneeded = () =>
        request.result.createObjectStore('ledger', { keyPath: 'key' });
      request.onerror = reject;
      request.onsuccess = () => {
        request.result.onversionchange = request.result.onclose = close;
        resolve(request.result);
      };
    });
    const transaction = (await database).transaction('ledger', 'readwrite');
    work(transaction.objectStore('ledger'));
    return new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = reject;
    });
  }

  // Without IndexedDB, delivery is still at least once. Only the guard against a resend is weaker.
  return {
    update(key, change) {
      let result: LedgerRecord | undefined;
      return transact((records) => {
        const request = records.get(key) as IDBRequest<LedgerRecord | undefined>;
        request.onsuccess = () => {
          const record = change(request.result);
          if (record) records.put(record);
          result = record ?? request.result;
        };
      }).then(
        () => result,
        () => fallback.update(key, change),
      );
    },
    prune: (isStale) =>
      transact((records) => {
        const request = records.getAll() as IDBRequest<LedgerRecord[]>;
        request.onsuccess = () =>
          request.result.filter(isStale).map(({ key }) => records.delete(key));
      }).catch(() => fallback.prune(isStale)),
  };
}
