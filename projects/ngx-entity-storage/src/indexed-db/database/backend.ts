import { Observable } from 'rxjs';

/** The key of a stored value. A key that starts with another is said to be under it. */
export type Key = readonly (string | number)[];

export interface KeyValue {
  readonly key: Key;
  /** The library stores text, but damage can leave anything. */
  readonly value: unknown;
}

/** The calls of one transaction. Its reads come before its writes, and it awaits nothing else. */
export interface Transaction {
  /** Gives undefined if the key is not there. */
  get(key: Key): Promise<unknown>;
  /** The values at and under a key, in no particular order. */
  getAll(start: Key): Promise<KeyValue[]>;
  put(key: Key, value: unknown): void;
  delete(key: Key): void;
  /** Deletes the values at and under a key. */
  deleteAll(start: Key): void;
}

/**
 * `'delete'` puts nothing, and so needs no room. `'free-room'` removes data from full storage, and
 * may use the reserve for the little that it puts.
 */
export type TransactionMode = 'read' | 'write' | 'delete' | 'free-room';

export type Work<R> = (transaction: Transaction) => Promise<R>;

/** A hint that stored data has changed. Whoever gets it reads the database again. */
export type DatabaseChange =
  | { readonly kind: 'collection'; readonly prefix: string; readonly key: string }
  | { readonly kind: 'unknown' };

/** One tab's access to a database: IndexedDB, or memory. */
export interface Backend {
  /** False if nothing outlasts the page. */
  readonly isPersistent: boolean;
  /** What other tabs have changed. */
  readonly changes: Observable<DatabaseChange>;
  /** True while the mock is set to fail a write, which must then have a transaction to itself. */
  needsSingleWrites?(): boolean;
  /** Commits all of the work and resolves, or none of it and rejects. The work may run more than once. */
  transact<R>(mode: TransactionMode, work: Work<R>): Promise<R>;
  tellOtherTabs(change: DatabaseChange): void;
}

/** The backend that goes with each mocked local storage, so that a tab has both or neither. */
export const mockBackends: WeakMap<Storage, Backend> = /* @__PURE__ */ new WeakMap();
