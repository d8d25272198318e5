import { escapeKey, keyPrefix, listKeys } from '../storage/keys';
import { EntityRow } from './entity-decoder';
import { CollectionContext } from './layout';
import { readRecord, StoredRecord } from './record-format';

/** The records of one collection, as they were last read or written. */
export class RecordCache<T> {
  readonly byKey = new Map<string, StoredRecord<T>>();
  /** Those that a newer version of the application wrote. */
  readonly newer = new Map<string, StoredRecord<T>>();
  readonly #context: CollectionContext<T>;
  readonly #prefix: string;
  #last?: { readonly id: string; readonly key: string };

  constructor(context: CollectionContext<T>) {
    this.#context = context;
    this.#prefix = context.prefix + keyPrefix('row', context.key);
  }

  keyOf(id: string): string {
    // One write asks several times, and a new string would have to be hashed each time.
    if (id !== this.#last?.id) this.#last = { id, key: this.#prefix + escapeKey(id) };
    return this.#last.key;
  }

  /** The row in an entity's record, if that is readable. */
  rowOf(id: string): EntityRow<T> | undefined {
    const row = this.byKey.get(this.keyOf(id))?.row;
    return row?.fault ? undefined : (row as EntityRow<T> | undefined);
  }

  /** Reads these keys again, or all, and adds the ids of the records that differ to `changed`. */
  read(keys: readonly string[] | undefined, changed: Set<string | undefined>): void {
    const { storage, decoder, report } = this.#context;
    for (const key of keys ?? new Set([...this.byKey.keys(), ...listKeys(storage, this.#prefix)])) {
      if (!key.startsWith(this.#prefix)) continue;
      const known = this.byKey.get(key);
      const text = storage.getItem(key);
      if (text === (known?.text ?? null)) continue;
      const record = text === null ? undefined : readRecord(text, decoder);
      const row = record?.row;
      if (row?.id && this.keyOf(row.id) !== key) {
        row.fault ??= decoder.fault('corrupt', `the id ${row.id} is stored under another's key`);
      }
      if (row?.fault) report(row.fault);
      this.remember(key, record);
      changed.add(known?.row.id).add(row?.id);
    }
  }

  /** Notes what is now stored under a key. */
  remember(key: string, record?: StoredRecord<T>): void {
    if (record) this.byKey.set(key, record);
    else this.byKey.delete(key);
    if (record?.newer) this.newer.set(key, record);
    else this.newer.delete(key);
  }
}
