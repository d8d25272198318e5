import { Observable } from 'rxjs';
import { ChangesById, RowDecoder, RowsById, StoredRow } from './stored-row';

/**
 * All that `http/` and `outbox/` know of a store. Its observables are cold, and emit once. A store
 * in Web Storage emits before `subscribe` returns, and one in IndexedDB later.
 */
export interface EntityStore<T> {
  /** The name of the collection. */
  readonly key: string;
  readonly decoder: RowDecoder<T>;
  /** The Web Storage for what is known about the rows, such as their age and their `ETag`s. */
  readonly webStorage: Storage;
  /** Whether the rows are in `webStorage` too, so that removing some makes room there. */
  readonly isInWebStorage: boolean;
  /** The start of the current namespace's keys, or null while none is known. It is tracked. */
  namespace(): string | null;
  /** Emits once the current namespace's rows are in memory, or cannot be had. It never errors. */
  whenOpen(): Observable<void>;
  /** Whether only this tab has the rows, since its database has fallen back on memory. */
  isInMemory(): boolean;
  /** Emits once `rows()` has all that any tab has stored so far. It never errors. */
  catchUp(): Observable<void>;
  /** Looks for changes by others that no notice has told of yet. It never throws. */
  refresh(): void;
  /** The rows, as a map that never changes. It is the same until they do, and is tracked. */
  rows(): RowsById<T>;
  /** One row, as fresh as the store can give it. It is tracked. */
  row(id: string): StoredRow<T> | undefined;
  /** Stores all of the changes and emits, or stores none and errors with a `StorageError`. */
  write(write: StoreWrite<T>): Observable<void>;
}

/** `'merge'` changes the rows with `ids`. `'replace'` makes the planned rows the only ones. */
export type StoreWrite<T> =
  | (WritePlan<T> & { readonly kind: 'merge'; readonly ids: readonly string[] })
  | (WritePlan<T> & { readonly kind: 'replace' });

interface WritePlan<T> {
  /** The namespace to write to. For a late answer, it is no longer the current one. */
  readonly namespace: string;
  /** Gives the changes for the rows as they are stored now, which it may pass on but not keep. */
  plan(stored: RowsById<T>): ChangesById<T>;
}

const storesByService = /* @__PURE__ */ new WeakMap<object, unknown>();

/** Pairs a service with its store. A member for this could collide with one of a subclass. */
export function registerStore<T>(service: object, store: EntityStore<T>): void {
  storesByService.set(service, store);
}

/** The store behind an entity service, or undefined for anything else. */
export function storeOf<T>(service: object): EntityStore<T> | undefined {
  return storesByService.get(service) as EntityStore<T> | undefined;
}
