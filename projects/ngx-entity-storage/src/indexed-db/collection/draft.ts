import { isExpired } from '../../decoding/row';
import { EntityRow, EntityRows, RowChanges, WriteMode } from '../../entities/rows/entity-row';
import { PageSet } from '../pages/page-set';
import { NetChanges } from '../pages/plan-pages';

/** The rows as they will be after the writes of one transaction so far. The pages stay as they are. */
export class Draft<T> implements EntityRows<T>, NetChanges<T> {
  readonly pages: PageSet<T>;
  mode: WriteMode = 'merge';
  readonly edits = new Map<string, EntityRow<T> | undefined>();
  readonly appended = new Map<string, EntityRow<T>>();
  #asMap?: EntityRows<T>;

  constructor(pages: PageSet<T>) {
    this.pages = pages;
  }

  apply(changes: RowChanges<T>, mode: WriteMode): void {
    this.#asMap = undefined;
    if (mode !== 'merge') this.#removeAll(mode);
    for (const [id, row] of changes) {
      if (!row) this.#remove(id);
      else if (this.#storedRow(id)) this.edits.set(id, row);
      else this.appended.set(id, row);
    }
  }

  get(id: string): EntityRow<T> | undefined {
    return this.appended.get(id) ?? this.#storedRow(id);
  }

  has(id: string): boolean {
    return this.get(id) !== undefined;
  }

  // The rest of a map's members go through every row. Few plans need them.

  get size(): number {
    return this.#toMap().size;
  }

  keys(): MapIterator<string> {
    return this.#toMap().keys();
  }

  values(): MapIterator<EntityRow<T>> {
    return this.#toMap().values();
  }

  entries(): MapIterator<[string, EntityRow<T>]> {
    return this.#toMap().entries();
  }

  [Symbol.iterator](): MapIterator<[string, EntityRow<T>]> {
    return this.entries();
  }

  forEach(visit: (row: EntityRow<T>, id: string, rows: EntityRows<T>) => void): void {
    this.#toMap().forEach(visit);
  }

  #toMap(): EntityRows<T> {
    if (this.#asMap) return this.#asMap;
    const rows = new Map<string, EntityRow<T>>();
    for (const [id, stored] of this.pages.validRows()) {
      const row = this.#afterEdits(id, stored);
      if (row) rows.set(id, row);
    }
    for (const [id, row] of this.appended) rows.set(id, row);
    this.#asMap = rows;
    return rows;
  }

  /** The row with an id, if it still has its place in a stored page. */
  #storedRow(id: string): EntityRow<T> | undefined {
    const stored = this.pages.rowOf(id);
    return stored && this.#afterEdits(id, stored);
  }

  #afterEdits(id: string, stored: EntityRow<T>): EntityRow<T> | undefined {
    if (this.mode !== 'merge') return undefined;
    if (this.edits.has(id)) return this.edits.get(id);
    return isExpired(stored) || this.appended.has(id) ? undefined : stored;
  }

  #remove(id: string): void {
    this.appended.delete(id);
    this.edits.set(id, undefined);
  }

  #removeAll(mode: WriteMode): void {
    if (this.mode !== 'clear') this.mode = mode;
    for (const id of [...this.edits.keys(), ...this.appended.keys()]) this.#remove(id);
  }
}
