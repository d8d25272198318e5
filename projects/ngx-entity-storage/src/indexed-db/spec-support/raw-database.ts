import { ɵmockBackends } from 'ngx-entity-storage';

export const DATABASE_NAME = 'ngx-entity-storage-entities';

export type Key = (string | number)[];

/** The stored values as any script can reach them, with no word to the stores. */
export interface RawDatabase {
  /** Every key and value but the reserve, in the order of the keys. */
  entries(): Promise<[Key, unknown][]>;
  put(key: Key, value: unknown): Promise<unknown>;
}

export function answerOf<R>(request: IDBRequest<R>) {
  return new Promise<R>((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

export function connect() {
  const request = indexedDB.open(DATABASE_NAME);
  request.onupgradeneeded = () => request.result.createObjectStore('values');
  return answerOf(request);
}

async function transact<R>(work: (store: IDBObjectStore) => Promise<R>) {
  const connection = await connect();
  const transaction = connection.transaction('values', 'readwrite');
  const done = new Promise((resolve) => (transaction.oncomplete = resolve));
  const result = await work(transaction.objectStore('values'));
  await done;
  connection.close();
  return result;
}

export const realDatabase = {
  entries: () =>
    transact(async (store) => {
      const [keys, values] = await Promise.all([
        answerOf(store.getAllKeys()),
        answerOf(store.getAll()),
      ]);
      const entries = keys.map((key, index) => [key, values[index]] as [Key, unknown]);
      return entries.filter(([key]) => key[0] !== '@nes/reserve');
    }),
  put: (key: Key, value: unknown) => transact((store) => answerOf(store.put(value, key))),
  clear: () => transact((store) => answerOf(store.clear())),
};

/** The database behind a tab of the mock. */
export function mockDatabase(storage: Storage): RawDatabase {
  const backend = ɵmockBackends.get(storage)!;
  return {
    async entries() {
      const values = await backend.transact('read', (transaction) => transaction.getAll([]));
      const entries = values.map(({ key, value }) => [key, value] as [Key, unknown]);
      return entries.sort(([a], [b]) => indexedDB.cmp(a, b));
    },
    put: (key, value) =>
      backend.transact('free-room', async (transaction) => transaction.put(key, value)),
  };
}

export function pageKey(number: number): Key {
  return ['', 'items', 'page', number];
}

/** The values under one of a collection's keys, such as `'page'` or `'corrupt'`. */
export async function valuesOf(raw: RawDatabase, kind: string) {
  return (await raw.entries()).filter(([key]) => key[2] === kind).map(([, value]) => value);
}
