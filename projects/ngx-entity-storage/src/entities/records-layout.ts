import { isExpired } from '../decoding/row';
import { replaceUnreadable } from '../decoding/set-aside';
import { Write } from './pairs';
import { readArray, StoredArray } from './array-format';
import { EntityRow } from './entity-decoder';
import {
  Collection,
  CollectionContext,
  EntityLayout,
  RowChanges,
  wayOutOf,
  WriteMode,
} from './layout';
import { moveToRecords, planArray } from './move-to-records';
import { planRecords } from './plan-records';
import { RecordCache } from './record-cache';
import { byOrder, nextOrder, recordText } from './record-format';
import { writeBatch } from './write-batch';

/** One key for each entity. Rows that are still in an array under the plain key are shown too. */
class RecordsCollection<T> implements Collection<T> {
  readonly #context: CollectionContext<T>;
  readonly #records: RecordCache<T>;
  #array!: StoredArray<T>;
  /** The readable rows of the array. Each wins over the record with its id. */
  #unmoved = new Map<string, EntityRow<T>>();

  constructor(context: CollectionContext<T>) {
    this.#context = context;
    this.#records = new RecordCache(context);
  }

  keyOf(id: string): string {
    return this.#records.keyOf(id);
  }

  sync(keys?: readonly string[]): void {
    const { storage, prefix, key, table } = this.#context;
    const text = storage.getItem(prefix + key);
    // The first time counts as a change, since the table may hold another namespace's rows.
    const arrayChanged = text !== this.#array?.text;
    if (arrayChanged) {
      [this.#array, this.#unmoved] = readArray(text, this.#context);
      this.#array.rows.forEach((row, index) => (row.order = index));
    }
    const changed = new Set(arrayChanged ? [...table.rows.keys(), ...this.#unmoved.keys()] : []);
    try {
      // Rows that have left the array may be under any key.
      this.#records.read(arrayChanged ? undefined : keys, changed);
    } finally {
      if (changed.size) this.#show(changed);
    }
  }

  list(): EntityRow<T>[] {
    return [...this.#context.table.rows.values()].sort(byOrder);
  }

  write(changes: RowChanges<T>, mode: WriteMode): string[] {
    for (const { row } of this.#records.newer.values()) throw row.fault;
    if (mode === 'merge' && changes.size === 1 && this.#array.text === null) {
      const [[id, row]] = changes;
      if (!this.#records.byKey.get(this.keyOf(id))?.row.fault) return this.#writeOne(id, row);
    }
    return this.#writeMany(changes, mode);
  }

  tidy(): void {
    const { storage, decoder } = this.#context;
    const records = [...this.#records.byKey];
    const stale = records.filter(([, { row }]) => !row.fault && (row.original || isExpired(row)));
    if (!stale.length && !this.#unmoved.size) return;
    const stored = [this.#array, ...this.#array.rows, ...records.map(([, { row }]) => row)];
    try {
      for (const [key, { row }] of stale) if (isExpired(row)) storage.removeItem(key);
      // While a migration fails for any row, the data stays as it was, for a corrected one.
      if (stored.some(({ fault }) => fault?.code === 'version')) return;
      for (const [key, { row }] of stale) {
        if (!isExpired(row)) storage.setItem(key, recordText(row, decoder));
      }
      if (this.#unmoved.size) moveToRecords(this.#context, this.#array, this.#records);
    } finally {
      this.sync();
    }
  }

  /** The usual write, which has nothing to set aside or undo. */
  #writeOne(id: string, row?: EntityRow<T>): string[] {
    const { storage, decoder, table } = this.#context;
    const key = this.keyOf(id);
    if (row) row.order = table.rows.get(id)?.order ?? nextOrder();
    const record = row && { text: recordText(row, decoder), row };
    if (record?.text === this.#records.byKey.get(key)?.text) return [];
    if (record) storage.setItem(key, record.text);
    else storage.removeItem(key);
    this.#records.remember(key, record);
    table.put(id, row);
    return [key];
  }

  #writeMany(changes: RowChanges<T>, mode: WriteMode): string[] {
    const context = this.#context;
    const [ofArray, ofRecords] = this.#split(changes, mode);
    const [arrayWrite, unreadable = []] = ofArray
      ? planArray(context, this.#array, ofArray, mode)
      : [];
    const plan = planRecords(context, this.#records, ofRecords, mode);
    const writes: Write[] = [];
    for (const [key, record] of plan) {
      const old = this.#records.byKey.get(key);
      if (old?.row.fault) unreadable.push(old.text);
      writes.push([key, record?.text ?? null]);
    }
    if (arrayWrite) writes.push(arrayWrite);
    try {
      replaceUnreadable(context, unreadable, wayOutOf(changes, mode), () =>
        writeBatch(context.storage, writes),
      );
    } catch (error) {
      // If even the undoing failed, the table has to show what is really there.
      if (writes.length > 1) this.sync();
      throw error;
    }
    if (arrayWrite) {
      this.sync();
    } else {
      plan.forEach((record, key) => this.#records.remember(key, record));
      this.#show(
        new Set([...(mode === 'merge' ? [] : context.table.rows.keys()), ...changes.keys()]),
      );
    }
    return writes.map(([key]) => key);
  }

  /** Divides changes between the records and the array, if they concern what is still in that. */
  #split(changes: RowChanges<T>, mode: WriteMode): [RowChanges<T> | null, RowChanges<T>] {
    const { text, rows, fault } = this.#array;
    if (text === null) return [null, changes];
    if (fault?.code === 'version') throw fault;
    const ofArray = new Map<string, EntityRow<T> | undefined>();
    const ofRecords = new Map(changes);
    for (const { id = '' } of rows) {
      if (!changes.has(id)) continue;
      // An unmoved row is updated where it is, but a new order can only be stored in records.
      const update = mode === 'merge' && this.#unmoved.has(id) ? changes.get(id) : undefined;
      ofArray.set(id, update);
      if (update) ofRecords.delete(id);
    }
    const emptied = mode === 'clear' || (mode === 'replace' && this.#unmoved.size);
    return [emptied || ofArray.size ? ofArray : null, ofRecords];
  }

  /** Brings the table's rows for these ids up to date. */
  #show(ids: ReadonlySet<string | undefined>): void {
    const { table } = this.#context;
    const rows: EntityRow<T>[] = [];
    for (const id of ids) {
      if (!id) continue;
      const record = this.#records.rowOf(id);
      const row = this.#unmoved.get(id) ?? record;
      if (row && record) row.order = record.order;
      if (row) rows.push(row);
      else table.put(id);
    }
    for (const row of rows.sort(byOrder)) table.put(row.id, row);
  }
}

/**
 * Keeps each entity under a key of its own, with no shared index. Tabs that write different
 * entities never lose a write, and storing one costs the same however large the collection is.
 * An array that is already stored under `key` is moved over.
 *
 * @example
 * ```ts
 * new LocalStorageEntityService<Widget>({ key: 'my.app.widgets', layout: recordsLayout });
 * ```
 */
export const recordsLayout: EntityLayout = { ɵcollection: RecordsCollection };
