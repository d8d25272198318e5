import { DestroyRef, inject, NgZone } from '@angular/core';
import { Observable, Subject } from 'rxjs';
import { isQuotaExceededError } from '../../storage/storage-error';
import { Backend, DatabaseChange, Key, TransactionMode, Work } from '../database/backend';
import { BrowserTransaction } from './browser-transaction';
import { NoAnswerError, withDeadline } from './deadline';
import { BlockedError, DATABASE_NAME, openConnection } from './open-connection';
import {
  createPadding,
  LARGE_VALUE_BYTES,
  PROBE_KEY,
  RESERVE_KEY,
  UNPROBED_BYTES,
} from './reserve';

interface Prepared<R> {
  readonly transaction: BrowserTransaction;
  readonly result: R;
}

/** The browser's IndexedDB. It connects when it is needed, and again if the connection is lost. */
export class BrowserBackend implements Backend {
  readonly #window: Window & Partial<Pick<typeof globalThis, 'BroadcastChannel'>>;
  readonly #zone = inject(NgZone);
  readonly #destroyRef = inject(DestroyRef);
  readonly #changes = new Subject<DatabaseChange>();
  #connection?: Promise<IDBDatabase>;
  #hasConnected = false;
  /** After a write that was refused, even a small one waits for a probe. */
  #wasFull = false;
  #channel?: BroadcastChannel;

  readonly isPersistent = true;
  readonly changes: Observable<DatabaseChange> = this.#changes.asObservable();

  constructor(window: Window) {
    this.#window = window;
    this.#destroyRef.onDestroy(() => this.#close());
  }

  async transact<R>(mode: TransactionMode, work: Work<R>): Promise<R> {
    try {
      if (mode === 'free-room') await this.#delete(RESERVE_KEY);
      if (mode === 'write' && this.#wasFull) await this.#requireRoom(LARGE_VALUE_BYTES);
      return await this.#commit(mode, work);
    } catch (error) {
      if (isQuotaExceededError(error)) this.#wasFull = true;
      throw error;
    } finally {
      // A write that was waiting when the application ended is still made.
      if (this.#destroyRef.destroyed) this.#close();
    }
  }

  tellOtherTabs(change: DatabaseChange): void {
    this.#openChannel();
    this.#channel?.postMessage(change);
    if (this.#destroyRef.destroyed) this.#close();
  }

  async #requireRoom(bytes: number): Promise<void> {
    await this.#commit('write', async (transaction) => {
      await transaction.get(PROBE_KEY);
      transaction.put(PROBE_KEY, createPadding(bytes));
    });
    await this.#delete(PROBE_KEY);
    this.#wasFull = false;
  }

  #delete(key: Key): Promise<void> {
    return this.#commit('delete', async (transaction) => transaction.delete(key));
  }

  async #commit<R>(mode: TransactionMode, work: Work<R>): Promise<R> {
    let prepared = await this.#prepare(mode, work);
    const bytes = prepared.transaction.smallValueBytes;
    if (mode === 'write' && bytes > UNPROBED_BYTES) {
      prepared.transaction.abort();
      await this.#requireRoom(bytes);
      prepared = await this.#prepare(mode, work);
    }
    if (mode !== 'read') await prepared.transaction.commit();
    return prepared.result;
  }

  async #prepare<R>(mode: TransactionMode, work: Work<R>): Promise<Prepared<R>> {
    const connection = await this.#connect();
    try {
      return await runWork(connection, mode, work);
    } catch (error) {
      if (error instanceof NoAnswerError || isQuotaExceededError(error)) throw error;
      // A connection can be lost without a word. Nothing was committed, so the work can run again.
      this.#disconnect();
      return runWork(await this.#connect(), mode, work);
    }
  }

  #connect(): Promise<IDBDatabase> {
    this.#connection ??= this.#open().catch((error) => {
      this.#connection = undefined;
      // Memory is no substitute for data that has been on disk.
      throw error instanceof BlockedError && this.#hasConnected ? error.cause : error;
    });
    return this.#connection;
  }

  async #open(): Promise<IDBDatabase> {
    const opening = openConnection(this.#window);
    try {
      const connection = await withDeadline(opening);
      // The site's data was cleared, or another tab wants to delete the database.
      connection.onclose = connection.onversionchange = () => this.#startOver(connection);
      this.#hasConnected = true;
      this.#openChannel();
      return connection;
    } catch (error) {
      // An answer that comes too late shows that it is worth trying again.
      opening.then(
        (connection) => this.#startOver(connection),
        () => undefined,
      );
      throw error;
    }
  }

  #startOver(connection: IDBDatabase): void {
    connection.close();
    this.#disconnect();
    this.#changes.next({ kind: 'unknown' });
  }

  #openChannel(): void {
    const { BroadcastChannel } = this.#window;
    if (this.#channel || !BroadcastChannel) return;
    this.#zone.runOutsideAngular(() => {
      this.#channel = new BroadcastChannel(DATABASE_NAME);
      this.#channel.onmessage = ({ data }) => this.#changes.next(data ?? { kind: 'unknown' });
    });
  }

  /** Transactions that have begun still finish. */
  #disconnect(): void {
    this.#connection?.then(
      (connection) => connection.close(),
      () => undefined,
    );
    this.#connection = undefined;
  }

  #close(): void {
    this.#disconnect();
    this.#channel?.close();
    this.#channel = undefined;
  }
}

async function runWork<R>(
  connection: IDBDatabase,
  mode: TransactionMode,
  work: Work<R>,
): Promise<Prepared<R>> {
  const transaction = new BrowserTransaction(connection, mode);
  return { transaction, result: await transaction.run(work) };
}
