import { Place } from '../decoding/set-aside';
import { EntityDecoder, EntityRow } from './entity-decoder';
import { EntityTable } from './entity-table';

/**
 * How a collection is spread over storage keys. The default is one array; the other is
 * `recordsLayout`.
 */
export interface EntityLayout {
  /** Not part of the public API. */
  readonly ɵcollection: unknown;
}

/** The new row for each id, or undefined to remove it. */
export type RowChanges<T> = ReadonlyMap<string, EntityRow<T> | undefined>;

/** `'replace'` also puts the rows in the order given. `'clear'` also removes unreadable data. */
export type WriteMode = 'merge' | 'replace' | 'clear';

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
  /** Takes in what has changed under these keys, or under any. */
  sync(keys?: readonly string[]): void;
  /** The table's rows, in order. */
  list(): EntityRow<T>[];
  /** Stores all of the changes or none, straight after `sync()`, and returns the keys written. */
  write(changes: RowChanges<T>, mode: WriteMode): string[];
  /** Stores upgraded rows and removes expired ones, straight after a full `sync()`. */
  tidy(): void;
}

export type CollectionClass = new <T>(context: CollectionContext<T>) => Collection<T>;

/** The method to name when a write finds no room to set text aside. A removal needs no room. */
export function wayOutOf(changes: RowChanges<unknown>, mode: WriteMode): string | null {
  return mode === 'replace' || [...changes.values()].some(Boolean) ? 'clear()' : null;
}
