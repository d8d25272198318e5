import { RowsById, StoredRow } from './stored-row';

/** How many gaps and moved rows a small snapshot may have before it is indexed anew. */
const TOLERATED_DISORDER = 100;

/**
 * Rows by id, in order, which never change. Every write makes a new snapshot, and copying a `Map`
 * takes a hundred times as long as copying an array. So a snapshot is an array, and shares its
 * index with the one that it was made from.
 */
export class RowSnapshot<T> implements RowsById<T> {
  /** A removed row leaves a gap, so that the others keep their positions. */
  #slots: (StoredRow<T> | undefined)[] = [];
  /** Where each id was first put, by any of the snapshots that share this. It only grows. */
  #positions = new Map<string, number>();
  /** The ids that this snapshot has at another position. */
  #moved = new Map<string, number>();
  #size = 0;
  #list?: readonly StoredRow<T>[];

  constructor(rows: Iterable<StoredRow<T>> = []) {
    for (const row of rows) this.#set(row.id, row);
  }

  /** Any rows as a snapshot. */
  static of<T>(rows: RowsById<T>): RowSnapshot<T> {
    return rows instanceof this ? rows : newSnapshot(rows.values());
  }

  /** A snapshot with some rows changed in their place, added at the end, or removed. */
  with(changes: Iterable<readonly [string, StoredRow<T> | undefined]>): RowSnapshot<T> {
    const copy = this.#copy();
    for (const [id, row] of changes) copy.#set(id, row);
    return copy;
  }

  get(id: string): StoredRow<T> | undefined {
    const row = this.#slots[this.#positionOf(id)];
    // Another snapshot may have put the id where this one has a different row.
    return row?.id === id ? row : undefined;
  }

  has(id: string): boolean {
    return this.get(id) !== undefined;
  }

  /**
   * Gives a test of whether another snapshot still has these very rows in the same places. It looks
   * up no id, which counts where many pages are checked at every write.
   */
  watch(rows: readonly StoredRow<T>[]): (later: RowSnapshot<T>) => boolean {
    const positions = rows.map(({ id }) => this.#positionOf(id));
    return (later) => positions.every((position, at) => later.#slots[position] === rows[at]);
  }

  get size(): number {
    return this.#size;
  }

  /** The rows as a list, which all readers share. */
  list(): readonly StoredRow<T>[] {
    const hasGaps = this.#size < this.#slots.length;
    this.#list ??= (hasGaps ? this.#slots.filter(Boolean) : this.#slots) as StoredRow<T>[];
    return this.#list;
  }

  keys(): MapIterator<string> {
    const ids = this.list().map(({ id }) => id);
    return ids.values();
  }

  values(): MapIterator<StoredRow<T>> {
    return this.list().values();
  }

  *entries(): MapIterator<[string, StoredRow<T>]> {
    for (const row of this.list()) yield [row.id, row];
  }

  [Symbol.iterator](): MapIterator<[string, StoredRow<T>]> {
    return this.entries();
  }

  forEach(visit: (row: StoredRow<T>, id: string, rows: RowsById<T>) => void): void {
    for (const row of this.list()) visit(row, row.id, this);
  }

  #positionOf(id: string): number {
    return this.#moved.get(id) ?? this.#positions.get(id) ?? this.#slots.length;
  }

  #copy(): RowSnapshot<T> {
    const unused = Math.max(this.#slots.length, this.#positions.size) - this.#size;
    const isDisordered = unused + this.#moved.size > TOLERATED_DISORDER + this.#size / 8;
    if (isDisordered) return newSnapshot(this.list());

    const copy = newSnapshot<T>([]);
    copy.#slots = this.#slots.slice();
    copy.#positions = this.#positions;
    copy.#moved = new Map(this.#moved);
    copy.#size = this.#size;
    return copy;
  }

  /** Only for a snapshot that nobody has seen yet. */
  #set(id: string, row: StoredRow<T> | undefined): void {
    if (this.has(id)) {
      this.#slots[this.#positionOf(id)] = row;
      if (!row) this.#size--;
    } else if (row) {
      const index = this.#positions.has(id) ? this.#moved : this.#positions;
      index.set(id, this.#slots.length);
      this.#slots.push(row);
      this.#size++;
    }
  }
}

/** If the class named itself, the compiler would add a statement that keeps it in every bundle. */
function newSnapshot<T>(rows: Iterable<StoredRow<T>>): RowSnapshot<T> {
  return new RowSnapshot(rows);
}
