import { Connection } from '../../storage/database/connection';
import { OBJECT_STORE, rangeUnder } from '../../storage/database/entity-database';
import { endOf } from '../../storage/database/open-database';
import { messageOf } from '../../storage/storage-error';
import { Key, KeyValue, Transaction, Work } from '../database/backend';
import { LARGE_VALUE_BYTES } from './room';

/** How long IndexedDB gets to open, to read one value, or to commit a little. */
export const ANSWER_TIME = 10_000;
/** How long it gets to read a whole collection. */
const LOADING_TIME = 60_000;
/** A commit gets more time for its size, as on a disk that writes a megabyte a second. */
const BYTES_PER_MILLISECOND = 1000;

/** What a transaction is for. Padding need not outlast a crash, but data must. */
export type Purpose = 'read' | 'write' | 'pad';

/** One transaction of IndexedDB. Its writes are made at the commit. */
export class BrowserTransaction implements Transaction {
  readonly #transaction: IDBTransaction;
  readonly #store: IDBObjectStore;
  readonly #connection: Connection;
  readonly #writes: (() => void)[] = [];
  #bytes = 0;
  #smallValueBytes = 0;

  constructor(database: IDBDatabase, purpose: Purpose, connection: Connection) {
    const access = purpose === 'read' ? 'readonly' : 'readwrite';
    const durability = purpose === 'write' ? 'strict' : 'relaxed';
    this.#transaction = database.transaction(OBJECT_STORE, access, { durability });
    this.#store = this.#transaction.objectStore(OBJECT_STORE);
    this.#connection = connection;
  }

  /** About how much it will put in values that are not large. */
  get smallValueBytes(): number {
    return this.#smallValueBytes;
  }

  /** How many milliseconds its commit may take. */
  get commitTime(): number {
    return ANSWER_TIME + Math.floor(this.#bytes / BYTES_PER_MILLISECOND);
  }

  /** Runs the work, and aborts the transaction if it fails. */
  async run<R>(work: Work<R>): Promise<R> {
    try {
      return await work(this);
    } catch (error) {
      this.abort();
      // If the browser has aborted the transaction, its reason is the cause.
      throw this.#transaction.error ?? error;
    }
  }

  /** Must be called straight after `run`. */
  commit(): Promise<void> {
    try {
      for (const write of this.#writes) write();
      // Otherwise the browser first waits for the answer to each request.
      this.#transaction.commit();
    } catch (error) {
      this.abort();
      return Promise.reject(error);
    }
    return endOf(this.#transaction);
  }

  abort(): void {
    try {
      this.#transaction.abort();
    } catch {
      // It has ended already.
    }
  }

  /** Work starts with this call, so it is the one that waits behind a tab that hangs. */
  get(key: Key): Promise<unknown> {
    return this.#connection.inTime(this.#read(key), ANSWER_TIME);
  }

  async getAll(start: Key): Promise<KeyValue[]> {
    const range = rangeUnder(start);
    const keysRequest = this.#store.getAllKeys(range);
    let values: unknown[];
    try {
      values = await this.#connection.inTime(answerOf(this.#store.getAll(range)), LOADING_TIME);
    } catch (error) {
      if (!isLostValue(error)) throw error;
      // One lost value must not take the others with it.
      values = await Promise.all(keysRequest.result.map((key) => this.#read(key as Key)));
    }
    return keysRequest.result.map((key, index) => ({ key: key as Key, value: values[index] }));
  }

  put(key: Key, value: unknown): void {
    if (typeof value === 'string') {
      this.#bytes += value.length;
      if (value.length < LARGE_VALUE_BYTES) this.#smallValueBytes += value.length;
    }
    this.#writes.push(() => this.#store.put(value, key as IDBValidKey));
  }

  delete(key: Key): void {
    this.#writes.push(() => this.#store.delete(key as IDBValidKey));
  }

  deleteAll(start: Key): void {
    this.#writes.push(() => this.#store.delete(rangeUnder(start)));
  }

  /** A value that the browser has lost is given as an object, which counts as damage. */
  #read(key: Key): Promise<unknown> {
    return answerOf(this.#store.get(key as IDBValidKey)).catch((error) => {
      if (!isLostValue(error)) throw error;
      return { lost: messageOf(error) };
    });
  }
}

function answerOf<R>(request: IDBRequest<R>): Promise<R> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = (event) => {
      // The caller decides whether the transaction goes on.
      event.preventDefault();
      reject(request.error);
    };
  });
}

/** Chromium keeps a large value in a file of its own, and says this if the file is gone. */
function isLostValue(error: unknown): boolean {
  return error instanceof DOMException && error.name === 'NotReadableError';
}
