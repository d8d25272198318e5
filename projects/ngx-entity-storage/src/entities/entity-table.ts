import { Decoder } from '../decoding/decoder';
import { isExpired } from '../decoding/row';
import { EntityRow } from './entity-decoder';

/** The entities that differ between two states of a table. */
export interface Differences<T> {
  readonly added: T[];
  readonly updated: T[];
  readonly removed: T[];
}

/** The visible rows of a collection, and how they have changed since that was last asked. */
export class EntityTable<T> {
  rows = new Map<string, EntityRow<T>>();
  /** No row expires before this time. */
  nextExpiry = Infinity;
  readonly #decoder: Decoder<T>;
  #differences?: Differences<T>;

  constructor(decoder: Decoder<T>) {
    this.#decoder = decoder;
  }

  /** Shows a row in the place of the one with its id, or at the end. No row removes that one. */
  put(id: string, row?: EntityRow<T>): void {
    if (this.#compare(this.rows.get(id), row)) this.rows.set(id, row);
    else this.rows.delete(id);
  }

  /** Shows these rows in their order, unless they have expired. The table keeps the map. */
  replace(rows: Map<string, EntityRow<T>>): void {
    const before = this.rows;
    const order = before.keys();
    this.nextExpiry = Infinity;
    for (const [id, old] of before) if (!rows.has(id)) this.#compare(old);
    rows.forEach((row, id) => {
      if (!this.#compare(before.get(id), row)) rows.delete(id);
      else if (!this.#differences && order.next().value !== id) this.#changed();
    });
    this.rows = rows;
  }

  /** The differences since the last call. They are empty, not absent, if only the order changed. */
  takeDifferences(): Differences<T> | undefined {
    const differences = this.#differences;
    this.#differences = undefined;
    return differences;
  }

  /** Notes how a row differs from the one before it, and returns whether it is to be shown. */
  #compare(old?: EntityRow<T>, row?: EntityRow<T>): row is EntityRow<T> {
    const hidden = !row || isExpired(row);
    // A row that arrives expired counts, so that its space is freed. One that was shown has counted.
    if (!hidden || row !== old)
      this.nextExpiry = Math.min(this.nextExpiry, row?.expires ?? Infinity);
    if (hidden) {
      if (old) this.#changed().removed.push(old.value);
      return false;
    }
    if (!old) {
      this.#changed().added.push(row.value);
    } else if (!this.#decoder.isSame(old, row)) {
      this.#changed().updated.push(row.value);
    } else {
      // An unchanged entity keeps its identity.
      row.value = old.value;
      row.raw = old.raw;
      if (old.order !== row.order) this.#changed();
    }
    return true;
  }

  #changed(): Differences<T> {
    return (this.#differences ??= { added: [], updated: [], removed: [] });
  }
}
