import { DestroyRef, inject } from '@angular/core';
import { Observable, Subject } from 'rxjs';
import { isQuotaExceededError } from '../storage-error';
import { injectDeadline } from '../timing/deadline';
import { injectWindow } from '../tokens';
import { BlockedError, DatabaseSchema, openDatabase } from './open-database';

/** IndexedDB has left a request without an answer. */
export class NoAnswerError extends Error {
  constructor() {
    super('IndexedDB did not answer in time');
  }
}

/** The line to one IndexedDB database. It opens when it is needed, and again if it is lost. */
export class Connection {
  readonly #window = injectWindow();
  readonly #withDeadline = injectDeadline();
  readonly #schema: DatabaseSchema;
  readonly #openingTime: number;
  /** One error for all, since making its stack trace would slow every transaction. */
  readonly #noAnswer = new NoAnswerError();
  readonly #resets = new Subject<void>();
  #database?: Promise<IDBDatabase>;
  #hasConnected = false;

  /** Emits when the database may be a different one, or has answered after all. */
  readonly resets: Observable<void> = this.#resets.asObservable();

  /** @param openingTime How many milliseconds the browser gets to open the database. */
  constructor(schema: DatabaseSchema, openingTime: number) {
    this.#schema = schema;
    this.#openingTime = openingTime;
    inject(DestroyRef).onDestroy(() => this.close());
  }

  /**
   * Runs work on the open database. A connection can die without a word, so work that fails runs
   * once more on a new one. It must have committed nothing if it fails.
   */
  async use<R>(work: (database: IDBDatabase) => Promise<R>): Promise<R> {
    const opening = this.#connect();
    const database = await opening;
    try {
      return await work(database);
    } catch (error) {
      if (error instanceof NoAnswerError || isQuotaExceededError(error)) throw error;
      // Other work may have failed with this one, and opened the new connection already.
      if (this.#database === opening) this.close();
      return work(await this.#connect());
    }
  }

  /** Settles as the answer does, or rejects with a `NoAnswerError`. The next work then reconnects. */
  inTime<R>(answer: Promise<R>, milliseconds: number): Promise<R> {
    return this.#withDeadline(answer, milliseconds, this.#noAnswer).catch((error: unknown) => {
      if (error === this.#noAnswer) this.close();
      throw error;
    });
  }

  /** Transactions that have begun still finish. */
  close(): void {
    this.#database?.then(
      (database) => database.close(),
      () => undefined,
    );
    this.#database = undefined;
  }

  #connect(): Promise<IDBDatabase> {
    this.#database ??= this.#open().catch((error: unknown) => {
      this.close();
      // Memory is no substitute for data that has been on disk.
      throw error instanceof BlockedError && this.#hasConnected ? error.cause : error;
    });
    return this.#database;
  }

  async #open(): Promise<IDBDatabase> {
    const opening = openDatabase(this.#window, this.#schema);
    try {
      const database = await this.inTime(opening, this.#openingTime);
      // The site's data was cleared, or another tab wants to delete the database.
      database.onclose = database.onversionchange = () => this.#startOver(database);
      this.#hasConnected = true;
      return database;
    } catch (error) {
      // An answer that comes too late shows that it is worth trying again.
      opening.then(
        (database) => this.#startOver(database),
        () => undefined,
      );
      throw error;
    }
  }

  #startOver(database: IDBDatabase): void {
    database.close();
    this.close();
    this.#resets.next();
  }
}
