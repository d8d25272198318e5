import { failedToMigrate, isExpired } from '../../decoding/row';
import { replaceUnreadable } from '../../decoding/set-aside';
import { escapeKey, keyPrefix } from '../../storage/web-storage/keys';
import { ChangedKeys, isAboutOtherKeys } from '../../storage/notices/storage-notice';
import { writeKey } from '../../storage/web-storage/write-all';
import { Collection, CollectionContext, whenFullFor } from '../layout';
import { isRemoval, isValid, LoadedRow, RowChanges, WriteMode } from '../rows/entity-row';
import { readArray, rowsOf, StoredArray } from './array-format';
import { editArray, editedText } from './edit-array';

/** The default layout: the whole collection under one key. */
export class ArrayCollection<T> implements Collection<T> {
  readonly #context: CollectionContext<T>;
  readonly #key: string;
  #array: StoredArray<T> = { state: 'readable', text: null, rows: [] };
  /** Until the first read, the table may hold another namespace's rows. */
  #hasBeenRead = false;

  constructor(context: CollectionContext<T>) {
    this.#context = context;
    this.#key = context.prefix + context.key;
  }

  keyOf(): string {
    return this.#key;
  }

  sync(changed: ChangedKeys): void {
    if (isAboutOtherKeys(changed, this.#key)) return;
    const text = this.#context.storage.getItem(this.#key) ?? null;
    if (this.#hasBeenRead && text === this.#array.text) {
      // The very string that storage gave takes no memory of its own, and no time to compare.
      this.#array.text = text;
      return;
    }
    const { array, validRows } = readArray(text, this.#context);
    this.#array = array;
    this.#hasBeenRead = true;
    this.#context.table.replace(validRows);
  }

  write(changes: RowChanges<T>, mode: WriteMode): string[] {
    const { decoder, table } = this.#context;
    const { rows, unreadable } = editArray(this.#array, changes, mode, decoder);
    const keepsAllRows = rows.length === rowsOf(this.#array).length;
    if (mode === 'merge' && keepsAllRows && isRemoval(changes, mode)) return [];

    for (const [id, row] of changes) {
      if (row && !table.rows.has(id)) this.#assertNoNewerRecord(id);
    }
    replaceUnreadable(this.#context, {
      texts: unreadable,
      whenFull: whenFullFor(changes, mode),
      write: () => this.#store(rows, mode === 'clear' ? null : editedText(rows, decoder)),
    });
    table.apply(changes, mode);
    return [this.#key];
  }

  tidy(): void {
    this.#removeExpiredRows();
    this.#storeUpgradedRows();
  }

  #removeExpiredRows(): void {
    const rows = rowsOf(this.#array);
    const expiredCount = rows.filter((row) => isExpired(row) && isValid(row)).length;
    if (expiredCount === 0) return;
    // Every write leaves out the rows that have expired.
    this.write(new Map(), expiredCount === rows.length ? 'clear' : 'merge');
  }

  #storeUpgradedRows(): void {
    const rows = rowsOf(this.#array);
    const hasUpgrades = rows.some((row) => row.state === 'valid' && row.original);
    if (!hasUpgrades || rows.some(failedToMigrate)) return;
    const upgraded = rows.map((row) => (isValid(row) ? { ...row, original: undefined } : row));
    this.#store(upgraded, editedText(upgraded, this.#context.decoder));
  }

  /** A deploy may have moved the entity to a record, which a row of the array would win over. */
  #assertNoNewerRecord(id: string): void {
    const { storage, prefix, key, decoder } = this.#context;
    const text = storage.getItem(prefix + keyPrefix('row', key) + escapeKey(id));
    if (!text) return;
    const parsed = decoder.parse(text);
    // A corrupt record does not matter: the records layout sets it aside before it replaces it.
    if (parsed.state === 'newer') throw parsed.fault;
  }

  #store(rows: readonly LoadedRow<T>[], text: string | null): void {
    writeKey(this.#context.storage, { key: this.#key, text });
    this.#array = { state: 'readable', text, rows };
  }
}
