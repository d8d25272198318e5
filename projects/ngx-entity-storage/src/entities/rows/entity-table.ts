import { Decoder } from '../../decoding/decoder';
import { deepFreeze } from '../../decoding/json/deep-freeze';
import { isExpired } from '../../decoding/row';
import { RowSnapshot } from '../../store/row-snapshot';
import { byOrder, EntityRow, EntityRows, RowChanges, WriteMode } from './entity-row';

/** The entities that differ between two states of a table. */
export interface Differences<T> {
  readonly added: T[];
  readonly updated: T[];
  readonly removed: T[];
}

/** The visible rows of a collection, and how they have changed since that was last asked. */
export class EntityTable<T> {
  readonly #decoder: Decoder<T>;
  #rows = new Map<string, EntityRow<T>>();
  #nextExpiry = Infinity;
  #differences?: Differences<T>;
  #snapshot?: RowSnapshot<T>;
  /** What has changed since the snapshot was made, in order. */
  #sinceSnapshot: [string, EntityRow<T> | undefined][] = [];
  #entities?: readonly T[];

  constructor(decoder: Decoder<T>) {
    this.#decoder = decoder;
  }

  /** The rows, for looking up. The map changes with the table, and need not be in order. */
  get rows(): EntityRows<T> {
    return this.#rows;
  }

  /** No row expires before this time. */
  get nextExpiry(): number {
    return this.#nextExpiry;
  }

  /** The rows by their `order`. Those of an array have none, and stay as they were put in. */
  list(): EntityRow<T>[] {
    const rows = [...this.#rows.values()];
    return rows[0]?.order === undefined ? rows : rows.sort(byOrder);
  }

  /** The rows in order, which never change. It is the same object until the table does. */
  snapshot(): RowSnapshot<T> {
    const changes = this.#sinceSnapshot.splice(0);
    if (!this.#snapshot) this.#snapshot = new RowSnapshot(this.list());
    else if (changes.length > 0) this.#snapshot = this.#snapshot.with(changes);
    return this.#snapshot;
  }

  /** The entities as one frozen list, which is the same until they change. */
  entities(): readonly T[] {
    this.#entities ??= deepFreeze(this.list().map((row) => row.value));
    return this.#entities;
  }

  /** Shows a row in the place of the one with its id, or at the end, unless it has expired. */
  put(row: EntityRow<T>): void {
    const oldRow = this.#rows.get(row.id);
    if (isExpired(row)) {
      this.#noteExpired(oldRow, row);
      this.#rows.delete(row.id);
      if (oldRow) this.#noteForSnapshot(row.id, undefined);
    } else {
      const isNews = this.#noteShown(oldRow, row);
      this.#rows.set(row.id, row);
      // A record may belong anywhere in the list, so the snapshot has to be sorted again.
      if (row.order !== oldRow?.order) this.#snapshot = undefined;
      else if (isNews) this.#noteForSnapshot(row.id, row);
    }
  }

  remove(id: string): void {
    const oldRow = this.#rows.get(id);
    if (!oldRow) return;
    this.#noteChange().removed.push(oldRow.value);
    this.#rows.delete(id);
    this.#noteForSnapshot(id, undefined);
  }

  /** Shows only these rows, in their order, unless they have expired. The table keeps the map. */
  replace(rows: Map<string, EntityRow<T>>): void {
    const oldRows = this.#rows;
    for (const oldRow of oldRows.values()) {
      if (!rows.has(oldRow.id)) this.#noteChange().removed.push(oldRow.value);
    }
    this.#nextExpiry = Infinity;
    rows.forEach((row) => {
      if (isExpired(row)) {
        this.#noteExpired(oldRows.get(row.id), row);
        rows.delete(row.id);
      } else if (this.#noteShown(oldRows.get(row.id), row)) {
        this.#snapshot = undefined;
      }
    });
    if (!haveSameOrder(oldRows, rows)) {
      this.#noteChange();
      this.#snapshot = undefined;
    }
    this.#rows = rows;
  }

  /** Shows the changes of a write that has been stored. */
  apply(changes: RowChanges<T>, mode: WriteMode): void {
    if (mode === 'merge') {
      for (const [id, row] of changes) {
        if (row) this.put(row);
        else this.remove(id);
      }
      return;
    }
    const rows = new Map<string, EntityRow<T>>();
    for (const row of changes.values()) {
      if (row) rows.set(row.id, row);
    }
    this.replace(rows);
  }

  hasExpiredRows(): boolean {
    return this.#nextExpiry < Infinity && this.#nextExpiry <= Date.now();
  }

  hideExpiredRows(): void {
    if (this.#nextExpiry < Infinity) this.replace(new Map(this.#rows));
  }

  /** The differences since the last call. They are empty, not absent, if only the order changed. */
  takeDifferences(): Differences<T> | undefined {
    const differences = this.#differences;
    this.#differences = undefined;
    return differences;
  }

  /** Says whether the row differs from the old one in any way. */
  #noteShown(oldRow: EntityRow<T> | undefined, row: EntityRow<T>): boolean {
    if (row.expires !== undefined) this.#noteExpiry(row);
    if (!oldRow) {
      this.#noteChange().added.push(row.value);
    } else if (!this.#decoder.isSame(oldRow, row)) {
      this.#noteChange().updated.push(row.value);
    } else {
      // An unchanged entity keeps its identity. Whoever else holds the row sees equal data.
      row.value = oldRow.value;
      row.raw = oldRow.raw;
      if (row.order !== oldRow.order) this.#noteChange();
      return row.order !== oldRow.order || row.expires !== oldRow.expires;
    }
    return true;
  }

  #noteForSnapshot(id: string, row: EntityRow<T> | undefined): void {
    if (!this.#snapshot) return;
    this.#sinceSnapshot.push([id, row]);
    // Nobody may ever ask for another snapshot, so the changes must not pile up.
    if (this.#sinceSnapshot.length > this.#rows.size) this.#snapshot = undefined;
  }

  #noteExpired(oldRow: EntityRow<T> | undefined, row: EntityRow<T>): void {
    // A row that arrives expired counts, so that its space is freed. One that was shown has counted.
    if (row !== oldRow) this.#noteExpiry(row);
    if (oldRow) this.#noteChange().removed.push(oldRow.value);
  }

  #noteExpiry({ expires = Infinity }: EntityRow<T>): void {
    this.#nextExpiry = Math.min(this.#nextExpiry, expires);
  }

  #noteChange(): Differences<T> {
    this.#entities = undefined;
    this.#differences ??= { added: [], updated: [], removed: [] };
    return this.#differences;
  }
}

function haveSameOrder(a: EntityRows<unknown>, b: EntityRows<unknown>): boolean {
  if (a.size !== b.size) return false;
  const idsOfB = b.keys();
  for (const id of a.keys()) {
    if (id !== idsOfB.next().value) return false;
  }
  return true;
}
