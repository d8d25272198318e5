import { isExpired } from '../decoding/row';
import { replaceUnreadable } from '../decoding/set-aside';
import { escapeKey, keyPrefix, listKeys } from '../storage/keys';
import { Write } from '../storage/write-all';
import { arrayText, editArray, readArray, StoredArray } from './array-format';
import { EntityRow } from './entity-decoder';
import {
  Collection,
  CollectionContext,
  EntityLayout,
  RowChanges,
  wayOutOf,
  WriteMode,
} from './layout';
import { moveToRecords } from './move-to-records';
import { byOrder, nextOrder, readRecord, recordText, StoredRecord } from './record-format';
import { writeBatch } from './write-batch';

/** One key for each entity. Rows that are still in an array under the plain key are shown too. */
class RecordsCollection<T> implements Collection<T> {
  readonly #context: CollectionContext<T>;
  readonly #arrayKey: string;
  readonly #prefix: string;
  readonly #records = new Map<string, StoredRecord<T>>();
  readonly #newer = new Set<StoredRecord<T> | undefined>();
  #array!: StoredArray<T>;
  #unmoved = new Map<string, EntityRow<T>>();

  constructor(context: CollectionContext<T>) {
    this.#context = context;
    this.#arrayKey = context.prefix + context.key;
    this.#prefix = context.prefix + keyPrefix('row', context.key);
  }

  keyOf(id: string): string {
    return this.#prefix + escapeKey(id);
  }

  sync(keys?: readonly string[]): void {
    const { storage, table } = this.#context;
    const changed = new Set<string | undefined>();
    try {
      const text = storage.getItem(this.#arrayKey);
      if (text !== this.#array?.text) {
        [this.#array, this.#unmoved] = readArray(text, this.#context);
        this.#array.rows.forEach((row, index) => (row.order = index));
        for (const id of [...table.rows.keys(), ...this.#unmoved.keys()]) changed.add(id);
        keys = undefined;
      }
      const all = (): string[] => [...this.#records.keys(), ...listKeys(storage, this.#prefix)];
      for (const key of keys ?? new Set(all())) {
        if (!key.startsWith(this.#prefix)) continue;
        const [known, stored] = [this.#records.get(key), storage.getItem(key)];
        if (stored === (known?.text ?? null)) continue;
        changed.add(known?.row.id).add(this.#read(key, stored)?.row.id);
      }
    } finally {
      if (changed.size) this.#show(changed);
    }
  }

  list(): EntityRow<T>[] {
    return [...this.#context.table.rows.values()].sort(byOrder);
  }

  write(changes: RowChanges<T>, mode: WriteMode): string[] {
    const { storage, table } = this.#context;
    for (const record of this.#newer) throw record?.row.fault;
    const [arrayWrites, unreadable] = this.#planArray(changes, mode);
    const records = this.#planRecords(changes, mode);
    const writes = [...records].map(([key, record]): Write => [key, record?.text ?? null]);
    for (const key of records.keys()) {
      const old = this.#records.get(key);
      if (old?.row.fault) unreadable.push(old.text);
    }
    writes.push(...arrayWrites);
    try {
      replaceUnreadable(this.#context, unreadable, wayOutOf(changes, mode), () =>
        writeBatch(storage, writes),
      );
    } catch (error) {
      // If even the undoing failed, the table has to show what is really there.
      if (writes.length > 1) this.sync();
      throw error;
    }
    const ids = new Set(
      mode === 'merge' ? changes.keys() : [...table.rows.keys(), ...changes.keys()],
    );
    records.forEach((record, key) => this.#remember(key, record));
    if (arrayWrites.length) this.sync();
    else this.#show(ids);
    return writes.map(([key]) => key);
  }

  tidy(): void {
    const { storage, decoder } = this.#context;
    const records = [...this.#records];
    const rows = [...this.#array.rows, ...records.map(([, { row }]) => row)];
    // While a migration fails for any row, the data stays as it was, for a corrected one.
    const upgrade = ![this.#array, ...rows].some(({ fault }) => fault?.code === 'version');
    if (!this.#unmoved.size && !rows.some((row) => row.original || isExpired(row))) return;
    try {
      for (const [key, { row }] of records) {
        if (!row.fault && isExpired(row)) storage.removeItem(key);
        else if (upgrade && row.original && !row.fault)
          storage.setItem(key, recordText(row, decoder));
      }
      if (upgrade && this.#unmoved.size) {
        moveToRecords(this.#context, this.#array, this.#records, (id) => this.keyOf(id));
      }
    } finally {
      this.sync();
    }
  }

  /** The write to the array, if the changes concern rows that have not left it. */
  #planArray(changes: RowChanges<T>, mode: WriteMode): [Write[], string[]] {
    const { decoder } = this.#context;
    if (this.#array.fault?.code === 'version') throw this.#array.fault;
    const unmoved = new Map([...changes].filter(([id]) => this.#unmoved.has(id)));
    const concerned = mode === 'merge' ? unmoved.size : this.#unmoved.size;
    if (!concerned && (mode !== 'clear' || this.#array.text === null)) return [[], []];
    // A new order can only be stored in records.
    if (mode !== 'merge') for (const id of this.#unmoved.keys()) unmoved.set(id, undefined);
    const [rows, unreadable] = editArray(this.#array, unmoved, mode, decoder);
    return [[[this.#arrayKey, rows.length ? arrayText(rows, decoder) : null]], unreadable];
  }

  /** The new record under each key that changes. */
  #planRecords(changes: RowChanges<T>, mode: WriteMode): Map<string, StoredRecord<T> | undefined> {
    const { decoder, table } = this.#context;
    const records = new Map<string, StoredRecord<T> | undefined>();
    for (const [key, { row }] of mode === 'merge' ? [] : this.#records) {
      if (mode === 'clear' || !row.fault) records.set(key, undefined);
    }
    let previous = -Infinity;
    for (const [id, row] of changes) {
      const key = this.keyOf(id);
      if (!row) {
        if (this.#records.has(key)) records.set(key, undefined);
      } else if (mode !== 'merge' || !this.#unmoved.has(id)) {
        const order = table.rows.get(id)?.order ?? -Infinity;
        row.order = order > previous ? order : nextOrder();
        if (mode !== 'merge') previous = row.order;
        const text = recordText(row, decoder);
        if (text === this.#records.get(key)?.text) records.delete(key);
        else records.set(key, { text, row });
      }
    }
    return records;
  }

  #read(key: string, text: string | null): StoredRecord<T> | undefined {
    const { decoder, report } = this.#context;
    const record = text === null ? undefined : readRecord(text, decoder);
    const row = record?.row;
    if (row?.id && this.keyOf(row.id) !== key) {
      row.fault ??= decoder.fault('corrupt', `the id ${row.id} is stored under another's key`);
    }
    if (row?.fault) report(row.fault);
    this.#remember(key, record);
    return record;
  }

  #remember(key: string, record?: StoredRecord<T>): void {
    this.#newer.delete(this.#records.get(key));
    if (record?.newer) this.#newer.add(record);
    if (record) this.#records.set(key, record);
    else this.#records.delete(key);
  }

  #show(ids: ReadonlySet<string | undefined>): void {
    const { table } = this.#context;
    const rows: EntityRow<T>[] = [];
    for (const id of ids) {
      if (!id) continue;
      const stored = this.#records.get(this.keyOf(id))?.row;
      const record = stored?.fault ? undefined : (stored as EntityRow<T> | undefined);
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
 * entities never lose a write, and a write costs the same however large the collection is. An
 * array that is already stored under `key` is moved over.
 *
 * @example
 * ```ts
 * new LocalStorageEntityService<Widget>({ key: 'my.app.widgets', layout: recordsLayout });
 * ```
 */
export const recordsLayout: EntityLayout = { ɵcollection: RecordsCollection };
