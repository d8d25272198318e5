import { Place, WhenFull } from '../decoding/set-aside';
import { ChangedKeys } from '../storage/notices/storage-notice';
import { EntityDecoder } from './rows/entity-decoder';
import { isRemoval, RowChanges, WriteMode } from './rows/entity-row';
import { EntityTable } from './rows/entity-table';

/**
 * How a collection is spread over storage keys. The default is one array; the other is
 * `recordsLayout`.
 */
export interface EntityLayout {
  /** Not part of the public API. */
  readonly ɵcollection: unknown;
}

/** What a layout works with. */
export interface CollectionContext<T> extends Place {
  readonly decoder: EntityDecoder<T>;
  readonly table: EntityTable<T>;
  report(error: unknown): void;
}

/** A layout at work in one namespace. It keeps its table in step with storage. */
export interface Collection<T> {
  /** The storage key that holds an entity. */
  keyOf(id: string): string;
  /** Reads the keys that may have changed. The collection's own key is cheap to check as well. */
  sync(changed: ChangedKeys): void;
  /** Stores all of the changes or none, straight after `sync()`, and returns the keys written. */
  write(changes: RowChanges<T>, mode: WriteMode): string[];
  /** Stores upgraded rows and removes expired ones, straight after a `sync()` of all keys. */
  tidy(): void;
}

export type CollectionClass = new <T>(context: CollectionContext<T>) => Collection<T>;

export const REFUSE_WHEN_FULL: WhenFull = { action: 'refuse', remedy: 'clear()' };

/** What a write does if it finds no room to set unreadable text aside. */
export function whenFullFor(changes: RowChanges<unknown>, mode: WriteMode): WhenFull {
  return isRemoval(changes, mode) ? { action: 'go-ahead' } : REFUSE_WHEN_FULL;
}
