import { DestroyRef, inject, NgZone } from '@angular/core';
import { StorageError, withAdvice } from '../../storage/storage-error';
import { STORAGE_EVENTS } from '../../storage/notices/storage-events';
import { injectWindow } from '../../storage/tokens';
import { injectDeadline } from '../../storage/timing/deadline';
import { KeyedRecord, Table } from './table';

declare const ngDevMode: unknown;

/** Two of these in a row still keep the queue waiting for less than ten seconds. */
const DEADLINE = 4000;

/** One of the outbox's IndexedDB databases. A call that gets no answer rejects, and is reported. */
export class BrowserDatabase {
  readonly #window = injectWindow();
  readonly #zone = inject(NgZone);
  readonly #events = inject(STORAGE_EVENTS);
  readonly #withDeadline = injectDeadline();
  readonly #name: string;
  readonly #tableNames: readonly string[];
  readonly #noAnswer: StorageError;
  #connection?: Promise<IDBDatabase>;
  /** The calls that are past their deadline. While there is one, new calls do not wait at all. */
  #overdueCalls = 0;

  constructor(name: string, tableNames: readonly string[]) {
    this.#name = name;
    this.#tableNames = tableNames;
    this.#noAnswer = noAnswerError(name);
    inject(DestroyRef).onDestroy(() => this.#close());
  }

  table<R extends KeyedRecord>(name: string, deadline = DEADLINE): Table<R> {
    const transact = (work: (records: IDBObjectStore) => void): Promise<void> =>
      this.#zone.runOutsideAngular(() => this.#transactInTime(name, deadline, work));
    return {
      async update(key, change) {
        let result: R | undefined;
        await transact((records) => {
          const request = records.get(key) as IDBRequest<R | undefined>;
          request.onsuccess = () => {
            const changed = change(request.result);
            if (changed) records.put(changed);
            result = changed ?? request.result;
          };
        });
        return result;
      },
      putAll: (added) => transact((records) => added.forEach((record) => records.put(record))),
      delete: (key) => transact((records) => records.delete(key)),
      async prune(isStale) {
        const kept: R[] = [];
        await transact((records) => {
          const request = records.getAll() as IDBRequest<R[]>;
          request.onsuccess = () => {
            for (const record of request.result) {
              if (isStale(record)) records.delete(record.key);
              else kept.push(record);
            }
          };
        });
        return kept;
      },
    };
  }

  async #transactInTime(
    tableName: string,
    deadline: number,
    work: (records: IDBObjectStore) => void,
  ): Promise<void> {
    if (this.#overdueCalls > 0) throw this.#noAnswer;
    let isOverdue = false;
    const call = this.#open().then((database) => {
      // The caller has gone on without it, so the work would now be out of date.
      return isOverdue ? undefined : transact(database, tableName, work);
    });
    try {
      await this.#withDeadline(call, deadline, this.#noAnswer);
    } catch (error) {
      isOverdue = error === this.#noAnswer;
      if (isOverdue) this.#waitInBackground(call);
      throw error;
    }
  }

  #waitInBackground(call: Promise<unknown>): void {
    if (this.#overdueCalls++ === 0) this.#events.report(this.#noAnswer);
    const stopWaiting = (): void => void this.#overdueCalls--;
    call.then(stopWaiting, stopWaiting);
  }

  #open(): Promise<IDBDatabase> {
    this.#connection ??= new Promise<IDBDatabase>((resolve, reject) => {
      const request = (this.#window as Window).indexedDB.open(this.#name, 1);
      request.onupgradeneeded = () => {
        for (const name of this.#tableNames) {
          request.result.createObjectStore(name, { keyPath: 'key' });
        }
      };
      request.onerror = () => reject(request.error);
      request.onsuccess = () => {
        request.result.onversionchange = request.result.onclose = () => this.#close();
        resolve(request.result);
      };
    }).catch((error: unknown) => {
      this.#connection = undefined;
      throw error;
    });
    return this.#connection;
  }

  #close(): void {
    this.#connection?.then((database) => database.close()).catch(() => undefined);
    this.#connection = undefined;
  }
}

function transact(
  database: IDBDatabase,
  tableName: string,
  work: (records: IDBObjectStore) => void,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const transaction = database.transaction(tableName, 'readwrite');
    transaction.oncomplete = () => resolve();
    transaction.onabort = () => reject(transaction.error);
    work(transaction.objectStore(tableName));
  });
}

function noAnswerError(name: string): StorageError {
  const error = new StorageError('unavailable', name, 'IndexedDB does not answer');
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    const advice = 'The outbox goes on without it. Close any tab that keeps the database blocked.';
    return withAdvice(error, advice);
  }
  return error;
}
