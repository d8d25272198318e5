export interface KeyedRecord {
  readonly key: string;
}

/** Records by key, in IndexedDB or in memory. Each call is one transaction, and may reject. */
export interface Table<R extends KeyedRecord> {
  /** Reads a record, replaces it with what `change` gives, if anything, and returns the result. */
  update(key: string, change: (record: R | undefined) => R | undefined): Promise<R | undefined>;
  putAll(records: readonly R[]): Promise<void>;
  delete(key: string): Promise<void>;
  /** Deletes the stale records, and gives the others. */
  prune(isStale: (record: R) => boolean): Promise<R[]>;
}

/** The tables of one database. */
export interface Tables {
  /** @param deadline How many milliseconds a call may take. */
  table<R extends KeyedRecord>(name: string, deadline?: number): Table<R>;
}

export function readRecord<R extends KeyedRecord>(
  table: Table<R>,
  key: string,
): Promise<R | undefined> {
  return table.update(key, () => undefined);
}

export function memoryTable<R extends KeyedRecord>(): Table<R> {
  const records = new Map<string, R>();
  return {
    async update(key, change) {
      const record = change(records.get(key));
      if (record) records.set(key, record);
      return records.get(key);
    },
    async putAll(added) {
      for (const record of added) records.set(record.key, record);
    },
    async delete(key) {
      records.delete(key);
    },
    async prune(isStale) {
      for (const record of records.values()) if (isStale(record)) records.delete(record.key);
      return [...records.values()];
    },
  };
}

const tablesByStorage = /* @__PURE__ */ new WeakMap<Storage, Map<string, unknown>>();

/** A table in memory that lasts as long as a storage does, such as that of the mock. */
export function memoryTableOf<R extends KeyedRecord>(storage: Storage, name: string): Table<R> {
  const tables = tablesByStorage.get(storage) ?? new Map<string, unknown>();
  tablesByStorage.set(storage, tables);
  if (!tables.has(name)) tables.set(name, memoryTable());
  return tables.get(name) as Table<R>;
}
