import { isExpired, Row } from '../decoding/row';
import { replaceUnreadable } from '../decoding/set-aside';
import { escapeKey, keyPrefix } from '../storage/keys';
import { StorageError } from '../storage/storage-error';
import { arrayText, editArray, readArray, StoredArray } from './array-format';
import { EntityRow } from './entity-decoder';
import { Collection, CollectionContext, RowChanges, wayOutOf, WriteMode } from './layout';

/** The default layout: the whole collection under one key. */
export class ArrayCollection<T> implements Collection<T> {
  readonly #context: CollectionContext<T>;
  readonly #key: string;
  #array!: StoredArray<T>;

  constructor(context: CollectionContext<T>) {
    this.#context = context;
    this.#key = context.prefix + context.key;
  }

  keyOf(): string {
    return this.#key;
  }

  sync(keys?: readonly string[]): void {
    if (keys?.length && !keys.includes(this.#key)) return;
    const text = this.#context.storage.getItem(this.#key);
    if (text !== this.#array?.text) {
      const [array, readable] = readArray(text, this.#context);
      this.#array = array;
      this.#context.table.replace(readable);
    }
    // The very string that storage gave takes no memory of its own, and no time to compare.
    this.#array.text = text;
  }

  list(): EntityRow<T>[] {
    return [...this.#context.table.rows.values()];
  }

  write(changes: RowChanges<T>, mode: WriteMode): string[] {
    const { decoder, table } = this.#context;
    const [rows, unreadable] = editArray(this.#array, changes, mode, decoder);
    const wayOut = wayOutOf(changes, mode);
    if (mode === 'merge' && !wayOut && rows.length === this.#array.rows.length) return [];

    changes.forEach((row, id) => row && !table.rows.has(id) && this.#assertNoNewerRecord(id));
    replaceUnreadable(this.#context, unreadable, wayOut, () => this.#store(rows, mode === 'clear'));
    if (mode === 'merge') changes.forEach((row, id) => table.put(id, row));
    else table.replace(new Map(changes as Map<string, EntityRow<T>>));
    return [this.#key];
  }

  tidy(): void {
    const hasExpired = (row: Row<T>): boolean => !row.fault && isExpired(row);
    // Every write leaves out the rows that have expired.
    if (this.#array.rows.some(hasExpired)) {
      this.write(new Map(), this.#array.rows.every(hasExpired) ? 'clear' : 'merge');
    }
    const { rows } = this.#array;
    // While a migration fails for any row, the data stays as it was, for a corrected one.
    if (rows.some((row) => row.fault?.code === 'version')) return;
    if (!rows.some((row) => !row.fault && row.original)) return;
    this.#store(rows.map((row) => (row.fault ? row : { ...row, original: undefined })));
  }

  /** A deploy may have moved the entity to a record, which a row of the array would win over. */
  #assertNoNewerRecord(id: string): void {
    const { storage, prefix, key, decoder } = this.#context;
    const text = storage.getItem(prefix + keyPrefix('row', key) + escapeKey(id));
    try {
      if (text) decoder.parse(text);
    } catch (error) {
      // The records layout sets an unreadable record aside before it replaces it.
      if ((error as StorageError).code === 'version') throw error;
    }
  }

  #store(rows: readonly Row<T>[], remove?: boolean): void {
    const { storage, decoder } = this.#context;
    const text = remove ? null : arrayText(rows, decoder);
    if (text === null) storage.removeItem(this.#key);
    else storage.setItem(this.#key, text);
    this.#array = { text, rows };
  }
}
