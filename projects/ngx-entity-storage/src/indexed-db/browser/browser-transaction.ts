import { messageOf } from '../../storage/storage-error';
import { Key, KeyValue, Transaction, Work } from '../database/backend';
import { AnswerDeadline } from './answer-deadline';
import { OBJECT_STORE } from './open-connection';
import { LARGE_VALUE_BYTES } from './room';

/** What a transaction is for. Padding need not outlast a crash, but data must. */
export type Purpose = 'read' | 'write' | 'pad';

/** One transaction of IndexedDB. Its writes are made at the commit. */
export class BrowserTransaction implements Transaction {
  readonly #transaction: IDBTransaction;
  readonly #store: IDBObjectStore;
  readonly #withDeadline: AnswerDeadline;
  readonly #writes: (() => void)[] = [];
  #smallValueBytes = 0;

  constructor(connection: IDBDatabase, purpose: Purpose, withDeadline: AnswerDeadline) {
    const access = purpose === 'read' ? 'readonly' : 'readwrite';
    const durability = purpose === 'write' ? 'strict' : 'relaxed';
    this.#transaction = connection.transaction(OBJECT_STORE, access, { durability });
    this.#store = this.#transaction.objectStore(OBJECT_STORE);
    this.#withDeadline = withDeadline;
  }

  /** About how much it will put in values that are not large. */
  get smallValueBytes(): number {
    return this.#smallValueBytes;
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
    const transaction = this.#transaction;
    return new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve();
      transaction.onabort = () => reject(transaction.error ?? new Error('the write was aborted'));
      try {
        for (const write of this.#writes) write();
        // Otherwise the browser first waits for the answer to each request.
        transaction.commit();
      } catch (error) {
        this.abort();
        reject(error);
      }
    });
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
    return this.#withDeadline(this.#read(key));
  }

  async getAll(start: Key): Promise<KeyValue[]> {
    const range = rangeUnder(start);
    const keysRequest = this.#store.getAllKeys(range);
    let values: unknown[];
    try {
      values = await answerOf(this.#store.getAll(range));
    } catch (error) {
      if (!isLostValue(error)) throw error;
      // One lost value must not take the others with it.
      values = await Promise.all(keysRequest.result.map((key) => this.#read(key as Key)));
    }
    return keysRequest.result.map((key, index) => ({ key: key as Key, value: values[index] }));
  }

  put(key: Key, value: unknown): void {
    const isSmall = typeof value === 'string' && value.length < LARGE_VALUE_BYTES;
    if (isSmall) this.#smallValueBytes += value.length;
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

function rangeUnder(start: Key): IDBKeyRange {
  // An array sorts after every number and string.
  return IDBKeyRange.bound(start, [...start, []]);
}
