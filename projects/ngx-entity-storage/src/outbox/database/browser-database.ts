import { inject, NgZone } from '@angular/core';
import { Connection, NoAnswerError } from '../../storage/database/connection';
import { endOf } from '../../storage/database/open-database';
import { STORAGE_EVENTS } from '../../storage/notices/storage-events';
import { StorageError, withAdvice } from '../../storage/storage-error';
import { KeyedRecord, Table, Tables } from './table';

declare const ngDevMode: unknown;

/** Two of these in a row still keep the queue waiting for less than ten seconds. */
const DEADLINE = 4000;

type TableWork = (records: IDBObjectStore) => void;

/** One of the outbox's IndexedDB databases. A call that gets no answer rejects, and is reported. */
export class BrowserDatabase implements Tables {
  readonly #zone = inject(NgZone);
  readonly #events = inject(STORAGE_EVENTS);
  readonly #connection: Connection;
  readonly #noAnswer: StorageError;
  /** Set from a missed deadline until IndexedDB answers again. Calls do not wait meanwhile. */
  #isStalled = false;
  #isChecking = false;

  constructor(name: string, tableNames: readonly string[]) {
    const create = ({ result }: IDBOpenDBRequest): void => {
      for (const tableName of tableNames) result.createObjectStore(tableName, { keyPath: 'key' });
    };
    this.#connection = new Connection({ name, create }, DEADLINE);
    this.#connection.resets.subscribe(() => (this.#isStalled = false));
    this.#noAnswer = noAnswerError(name);
  }

  table<R extends KeyedRecord>(name: string, deadline = DEADLINE): Table<R> {
    const transact = (work: TableWork): Promise<void> =>
      this.#zone.runOutsideAngular(() => this.#transactUnlessStalled(name, deadline, work));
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
        let kept: R[] = [];
        await transact((records) => {
          const request = records.getAll() as IDBRequest<R[]>;
          request.onsuccess = () => {
            kept = [];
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

  async #transactUnlessStalled(name: string, deadline: number, work: TableWork): Promise<void> {
    if (!this.#isStalled) {
      try {
        return await this.#transact(name, deadline, work);
      } catch (error) {
        if (!(error instanceof NoAnswerError)) throw error;
        if (!this.#isStalled) this.#events.report(this.#noAnswer);
        this.#isStalled = true;
      }
    }
    void this.#checkInBackground(name);
    throw this.#noAnswer;
  }

  /** Asks a new connection for a sign of life, since it may be only the old one that has died. */
  async #checkInBackground(name: string): Promise<void> {
    if (this.#isChecking) return;
    this.#isChecking = true;
    try {
      await this.#transact(name, DEADLINE, (records) => records.get(''));
    } catch {
      // The next call checks again.
    }
    this.#isChecking = false;
  }

  #transact(name: string, deadline: number, work: TableWork): Promise<void> {
    return this.#connection.use((database) => {
      const transaction = database.transaction(name, 'readwrite');
      work(transaction.objectStore(name));
      // Even an answer that comes too late shows that IndexedDB is back.
      const ended = endOf(transaction).finally(() => (this.#isStalled = false));
      return this.#connection.inTime(ended, deadline);
    });
  }
}

function noAnswerError(name: string): StorageError {
  const error = new StorageError('unavailable', name, 'IndexedDB does not answer');
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    const advice = 'The outbox goes on without it. Close any tab that keeps the database blocked.';
    return withAdvice(error, advice);
  }
  return error;
}
