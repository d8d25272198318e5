import { escapeKey, keyPrefix, listKeys } from '../../storage/web-storage/keys';
import { ChangedKeys } from '../../storage/notices/storage-notice';
import { CollectionContext } from '../layout';
import { EntityRow } from '../rows/entity-row';
import { readRecord, StoredRecord, UnusableRecord } from './record-format';

/** The records of one collection, as they were last read or written. */
export class RecordCache<T> {
  readonly #context: CollectionContext<T>;
  readonly #prefix: string;
  readonly #byKey = new Map<string, StoredRecord<T>>();
  readonly #newerByKey = new Map<string, UnusableRecord>();
  #lastKey?: { readonly id: string; readonly key: string };

  constructor(context: CollectionContext<T>) {
    this.#context = context;
    this.#prefix = context.prefix + keyPrefix('row', context.key);
  }

  get byKey(): ReadonlyMap<string, StoredRecord<T>> {
    return this.#byKey;
  }

  keyOf(id: string): string {
    // One write asks several times, and a new string would have to be hashed each time.
    if (id !== this.#lastKey?.id) this.#lastKey = { id, key: this.#prefix + escapeKey(id) };
    return this.#lastKey.key;
  }

  /** The row in an entity's record, if that is valid. */
  rowOf(id: string): EntityRow<T> | undefined {
    const record = this.#byKey.get(this.keyOf(id));
    return record?.state === 'valid' ? record.row : undefined;
  }

  /** The same for several entities, by id. */
  rowsOf(ids: readonly string[]): Map<string, EntityRow<T> | undefined> {
    return new Map(ids.map((id) => [id, this.rowOf(id)]));
  }

  /** Throws `'version'` if a newer version of the application wrote any of the records. */
  assertNoNewerVersion(): void {
    const [newer] = this.#newerByKey.values();
    if (newer) throw newer.fault;
  }

  /** Reads keys again. It adds to `changes` as it goes, since storage may fail half way. */
  read(changed: ChangedKeys, changes: Map<string, EntityRow<T> | undefined>): void {
    const { storage, report } = this.#context;
    this.#keysToRead(changed).forEach((key) => {
      const oldRecord = this.#byKey.get(key);
      const text = storage.getItem(key) ?? undefined;
      if (text === oldRecord?.text) return;

      const record = text === undefined ? undefined : this.#decode(key, text);
      this.remember(key, record);
      if (oldRecord?.state === 'valid') changes.set(oldRecord.row.id, undefined);
      if (record?.state === 'valid') changes.set(record.row.id, record.row);
      else if (record) report(record.fault);
    });
  }

  /** Notes what is now stored under a key: a record, or nothing. */
  remember(key: string, record: StoredRecord<T> | undefined): void {
    if (record) this.#byKey.set(key, record);
    else this.#byKey.delete(key);
    if (record?.state === 'newer') this.#newerByKey.set(key, record);
    else this.#newerByKey.delete(key);
  }

  #keysToRead(changed: ChangedKeys): readonly string[] | ReadonlySet<string> {
    switch (changed.kind) {
      case 'all': {
        const storedKeys = listKeys(this.#context.storage, this.#prefix);
        if (this.#byKey.size === 0) return storedKeys;
        return new Set([...this.#byKey.keys(), ...storedKeys]);
      }
      case 'some':
        return changed.keys.filter((key) => key.startsWith(this.#prefix));
      case 'none':
        return [];
    }
  }

  #decode(key: string, text: string): StoredRecord<T> {
    const { decoder } = this.#context;
    const record = readRecord(text, decoder);
    if (record.state !== 'valid' || this.keyOf(record.row.id) === key) return record;
    const fault = decoder.fault('corrupt', `the id ${record.row.id} is stored under another's key`);
    return { state: 'unreadable', text, fault };
  }
}
