import { failedToMigrate, isExpired } from '../../decoding/row';
import { replaceUnreadable } from '../../decoding/set-aside';
import { ALL_KEYS, ChangedKeys } from '../../storage/notices/storage-notice';
import { KeyWrite, writeKey } from '../../storage/web-storage/write-all';
import { readArray, rowsOf, StoredArray } from '../array/array-format';
import { Collection, CollectionContext, whenFullFor } from '../layout';
import { byOrder, EntityRow, isValid, RowChanges, withOrder, WriteMode } from '../rows/entity-row';
import { moveToRecords } from './move-to-records';
import { ArrayPlan, planArray, planRecords } from './plan-records';
import { RecordCache } from './record-cache';
import { nextOrder, recordOf } from './record-format';
import { writeBatch } from './write-batch';

declare const ngDevMode: unknown;

/** One key for each entity. Rows that are still in an array under the plain key are shown too. */
export class RecordsCollection<T> implements Collection<T> {
  readonly #context: CollectionContext<T>;
  readonly #records: RecordCache<T>;
  #array: StoredArray<T> = { state: 'readable', text: null, rows: [] };
  /** The valid rows of the array, with their index as their order. Each wins over its record. */
  #unmovedRows = new Map<string, EntityRow<T>>();
  /** Until the first read, the table may hold another namespace's rows. */
  #hasBeenRead = false;

  constructor(context: CollectionContext<T>) {
    this.#context = context;
    this.#records = new RecordCache(context);
  }

  keyOf(id: string): string {
    return this.#records.keyOf(id);
  }

  sync(changed: ChangedKeys): void {
    const { storage, prefix, key, table } = this.#context;
    const text = storage.getItem(prefix + key) ?? null;
    const arrayChanged = !this.#hasBeenRead || text !== this.#array.text;
    if (arrayChanged) this.#readArray(text);
    const recordRows = this.#records.rowsOf(
      arrayChanged ? [...table.rows.keys(), ...this.#unmovedRows.keys()] : [],
    );
    try {
      // Rows that have left the array may be under any key.
      this.#records.read(arrayChanged ? ALL_KEYS : changed, recordRows);
    } finally {
      if (recordRows.size > 0) this.#show(recordRows);
    }
  }

  write(changes: RowChanges<T>, mode: WriteMode): string[] {
    this.#records.assertNoNewerVersion();
    if (mode === 'merge' && changes.size === 1 && this.#array.text === null) {
      const [[id, row]] = changes;
      const oldRecord = this.#records.byKey.get(this.keyOf(id));
      if (oldRecord?.state !== 'unreadable') return this.#writeOne(id, row);
    }
    return this.#writeMany(changes, mode);
  }

  tidy(): void {
    const { storage, decoder } = this.#context;
    const expiredKeys: string[] = [];
    const upgradedRows: EntityRow<T>[] = [];
    this.#records.byKey.forEach((record, key) => {
      if (record.state !== 'valid') return;
      if (isExpired(record.row)) expiredKeys.push(key);
      else if (record.row.original) upgradedRows.push(record.row);
    });
    if (expiredKeys.length + upgradedRows.length + this.#unmovedRows.size === 0) return;

    try {
      for (const key of expiredKeys) storage.removeItem(key);
      // While a migration fails for any row, the data stays as it was, for a corrected one.
      if (this.#hasVersionFault()) return;
      for (const row of upgradedRows) {
        storage.setItem(this.keyOf(row.id), recordOf(row, decoder).text);
      }
      if (this.#unmovedRows.size > 0) {
        const rows = [...this.#unmovedRows.values()].map((row) => this.#inPlaceOfRecord(row));
        moveToRecords(this.#context, this.#array, rows, this.#records);
      }
    } finally {
      this.sync(ALL_KEYS);
    }
  }

  #readArray(text: string | null): void {
    this.#array = readArray(text, this.#context).array;
    this.#hasBeenRead = true;
    this.#unmovedRows = new Map();
    rowsOf(this.#array).forEach((row, index) => {
      if (isValid(row)) this.#unmovedRows.set(row.id, withOrder(row, index));
    });
  }

  #hasVersionFault(): boolean {
    if (this.#array.state === 'newer' || rowsOf(this.#array).some(failedToMigrate)) return true;
    const records = [...this.#records.byKey.values()];
    return records.some((record) => record.state !== 'valid' && record.fault.code === 'version');
  }

  /** The usual write, which has nothing to set aside or undo. */
  #writeOne(id: string, row: EntityRow<T> | undefined): string[] {
    const { storage, decoder, table } = this.#context;
    const key = this.keyOf(id);
    const oldOrder = table.rows.get(id)?.order;
    const record = row && recordOf(withOrder(row, oldOrder ?? nextOrder()), decoder);
    if (record?.text === this.#records.byKey.get(key)?.text) return [];

    const write = { key, text: record?.text ?? null };
    writeKey(storage, write);
    if (typeof ngDevMode === 'undefined' || ngDevMode) this.#checkLength([write]);
    this.#records.remember(key, record);
    if (record) table.put(record.row);
    else table.remove(id);
    return [key];
  }

  #writeMany(changes: RowChanges<T>, mode: WriteMode): string[] {
    const { storage, table } = this.#context;
    const { arrayPlan, recordChanges } = this.#divide(changes, mode);
    const recordsPlan = planRecords(this.#context, this.#records, recordChanges, mode);

    const writes: KeyWrite[] = [];
    const unreadable = [...(arrayPlan?.unreadable ?? [])];
    for (const [key, record] of recordsPlan) {
      writes.push({ key, text: record?.text ?? null });
      const oldRecord = this.#records.byKey.get(key);
      if (oldRecord?.state === 'unreadable') unreadable.push(oldRecord.text);
    }
    if (arrayPlan) writes.push(arrayPlan.write);

    try {
      replaceUnreadable(this.#context, {
        texts: unreadable,
        whenFull: whenFullFor(changes, mode),
        write: () => writeBatch(storage, writes),
      });
    } catch (error) {
      // If even the undoing failed, the table has to show what is really there.
      if (writes.length > 1) this.sync(ALL_KEYS);
      throw error;
    }
    if (typeof ngDevMode === 'undefined' || ngDevMode) this.#checkLength(writes);

    if (arrayPlan) {
      this.sync(ALL_KEYS);
    } else {
      for (const [key, record] of recordsPlan) this.#records.remember(key, record);
      const replacedIds = mode === 'merge' ? [] : table.rows.keys();
      this.#show(this.#records.rowsOf([...replacedIds, ...changes.keys()]));
    }
    return writes.map((write) => write.key);
  }

  /** Divides changes between the records and the array, if they concern what is still in that. */
  #divide(
    changes: RowChanges<T>,
    mode: WriteMode,
  ): { readonly arrayPlan?: ArrayPlan; readonly recordChanges: RowChanges<T> } {
    if (this.#array.text === null) return { recordChanges: changes };
    if (this.#array.state === 'newer') throw this.#array.fault;

    const arrayChanges = new Map<string, EntityRow<T> | undefined>();
    const recordChanges = new Map(changes);
    for (const { id } of rowsOf(this.#array)) {
      if (!id || !changes.has(id)) continue;
      // An unmoved row is updated where it is, but a new order can only be stored in records.
      const updatedRow =
        mode === 'merge' && this.#unmovedRows.has(id) ? changes.get(id) : undefined;
      arrayChanges.set(id, updatedRow);
      if (updatedRow) recordChanges.delete(id);
    }
    const emptiesArray = mode === 'clear' || (mode === 'replace' && this.#unmovedRows.size > 0);
    if (!emptiesArray && arrayChanges.size === 0) return { recordChanges };
    return { arrayPlan: planArray(this.#context, this.#array, arrayChanges, mode), recordChanges };
  }

  /** Brings some of the table's rows up to date, given what their records hold now. */
  #show(recordRows: RowChanges<T>): void {
    const { table } = this.#context;
    const rows: EntityRow<T>[] = [];
    recordRows.forEach((recordRow, id) => {
      const unmovedRow = this.#unmovedRows.get(id);
      const row = unmovedRow ? this.#inPlaceOfRecord(unmovedRow) : recordRow;
      if (row) rows.push(row);
      else table.remove(id);
    });
    rows.sort(byOrder).forEach((row) => table.put(row));
  }

  /** A row of the array takes the place of the record with its id, if there is one. */
  #inPlaceOfRecord(row: EntityRow<T>): EntityRow<T> {
    const recordRow = this.#records.rowOf(row.id);
    return recordRow ? withOrder(row, recordRow.order) : row;
  }

  /** A mock whose `length` is always 0 would hide these records from every other service. */
  #checkLength(writes: readonly KeyWrite[]): void {
    const { storage, report } = this.#context;
    if (storage.length === 0 && writes.some((write) => write.text !== null)) {
      report(new TypeError('its `length` does not count its keys'));
    }
  }
}
