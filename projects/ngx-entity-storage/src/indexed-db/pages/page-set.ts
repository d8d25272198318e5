import { EntityDecoder } from '../../entities/rows/entity-decoder';
import { EntityRow, hideRow, isValid } from '../../entities/rows/entity-row';
import { StorageError } from '../../storage/storage-error';
import { Page, PageChanges, ReadablePage, rowsOfPage } from './page';

/** The pages of one collection, as they were last read or written. Their numbers give their order. */
export class PageSet<T> {
  readonly #decoder: EntityDecoder<T>;
  readonly #byNumber = new Map<number, Page<T>>();
  readonly #irregular = new Map<number, Page<T>>();
  /** The page of each valid row. */
  readonly #numbersById = new Map<string, number>();

  constructor(decoder: EntityDecoder<T>) {
    this.#decoder = decoder;
  }

  get byNumber(): ReadonlyMap<number, Page<T>> {
    return this.#byNumber;
  }

  /** The few pages that are unusable, or whose text holds hidden or removed rows. */
  get irregular(): ReadonlyMap<number, Page<T>> {
    return this.#irregular;
  }

  /** The number of the last page, or undefined if there is none. */
  lastNumber(): number | undefined {
    let last: number | undefined;
    for (const number of this.#byNumber.keys()) last = Math.max(last ?? number, number);
    return last;
  }

  numberOf(id: string): number | undefined {
    return this.#numbersById.get(id);
  }

  /** The valid row with an id, even if it has expired. */
  rowOf(id: string): EntityRow<T> | undefined {
    const number = this.#numbersById.get(id);
    if (number === undefined) return undefined;
    const rows = rowsOfPage(this.#byNumber.get(number));
    return rows.find((row): row is EntityRow<T> => row.id === id && isValid(row));
  }

  /** A new map of the valid rows in order, with those that have expired. */
  validRows(): Map<string, EntityRow<T>> {
    const rows = new Map<string, EntityRow<T>>();
    for (const number of [...this.#byNumber.keys()].sort((a, b) => a - b)) {
      for (const row of rowsOfPage(this.#byNumber.get(number))) {
        if (isValid(row)) rows.set(row.id, row);
      }
    }
    return rows;
  }

  /** The fault of a page that a newer version of the application wrote, if there is one. */
  newerVersionFault(): StorageError | undefined {
    for (const page of this.#irregular.values()) {
      if (page.state === 'newer') return page.fault;
    }
    return undefined;
  }

  assertNoNewerVersion(): void {
    const fault = this.newerVersionFault();
    if (fault) throw fault;
  }

  apply(changes: PageChanges<T>): void {
    // A row may have moved from one of these pages to another, which does not make it a duplicate.
    for (const number of changes.keys()) this.#remove(number);
    for (const [number, page] of changes) {
      if (page) this.#add(number, page);
    }
  }

  #remove(number: number): void {
    for (const row of rowsOfPage(this.#byNumber.get(number))) {
      if (isValid(row)) this.#numbersById.delete(row.id);
    }
    this.#byNumber.delete(number);
    this.#irregular.delete(number);
  }

  #add(number: number, page: Page<T>): void {
    this.#set(number, page);
    for (const row of rowsOfPage(page)) {
      if (!isValid(row)) continue;
      const other = this.#numbersById.get(row.id);
      if (other !== undefined) this.#hideDuplicate(Math.min(other, number), row.id);
      this.#numbersById.set(row.id, Math.max(other ?? number, number));
    }
  }

  #set(number: number, page: Page<T>): void {
    this.#byNumber.set(number, page);
    const isRegular = page.state === 'readable' && !page.kept && page.rows.every(isValid);
    if (!isRegular) this.#irregular.set(number, page);
  }

  /** As in an array, the earlier of two rows with one id is hidden. */
  #hideDuplicate(number: number, id: string): void {
    const page = this.#byNumber.get(number) as ReadablePage<T>;
    const fault = this.#decoder.duplicateFault(id);
    const rows = page.rows.map((row) => (row.id === id ? hideRow(row, id, fault) : row));
    this.#set(number, { ...page, rows });
  }
}
