import { DestroyRef, inject, NgZone } from '@angular/core';
import { Observable, Subject } from 'rxjs';
import { isQuotaExceededError } from '../../storage/storage-error';
import { Backend, DatabaseChange, TransactionMode, Work } from '../database/backend';
import { injectAnswerDeadline, NoAnswerError } from './answer-deadline';
import { BrowserTransaction, Purpose } from './browser-transaction';
import { BlockedError, DATABASE_NAME, openConnection } from './open-connection';
import { Room, UNPROBED_BYTES } from './room';

interface Prepared<R> {
  readonly transaction: BrowserTransaction;
  readonly result: R;
}

/** The browser's IndexedDB. It connects when it is needed, and again if the connection is lost. */
export class BrowserBackend implements Backend {
  readonly #window: Window & Partial<Pick<typeof globalThis, 'BroadcastChannel'>>;
  readonly #zone = inject(NgZone);
  readonly #destroyRef = inject(DestroyRef);
  readonly #withDeadline = injectAnswerDeadline();
  readonly #changes = new Subject<DatabaseChange>();
  readonly #room = new Room((work) => this.#commit('pad', work));
  #connection?: Promise<IDBDatabase>;
  #hasConnected = false;
  #channel?: BroadcastChannel;

  readonly isPersistent = true;
  readonly changes: Observable<DatabaseChange> = this.#changes.asObservable();

  constructor(window: Window) {
    this.#window = window;
    this.#destroyRef.onDestroy(() => this.#close());
    this.changes.subscribe(({ kind }) => {
      if (kind === 'unknown') this.#room.forgetReserve();
    });
  }

  async transact<R>(mode: TransactionMode, work: Work<R>): Promise<R> {
    try {
      if (mode === 'read') return (await this.#prepare('read', work)).result;
      if (mode === 'write') return await this.#write(work);
      if (mode === 'free-room') await this.#releaseReserve();
      return await this.#commit('write', work);
    } catch (error) {
      if (isQuotaExceededError(error)) this.#room.markFull();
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

  async #write<R>(work: Work<R>): Promise<R> {
    await this.#room.requireReserve();
    const { transaction, result } = await this.#prepare('write', work);
    if (transaction.smallValueBytes <= UNPROBED_BYTES) {
      await transaction.commit();
      return result;
    }
    transaction.abort();
    await this.#room.probe(transaction.smallValueBytes);
    return this.#commit('write', work);
  }

  async #releaseReserve(): Promise<void> {
    await this.#room.releaseReserve();
    this.tellOtherTabs({ kind: 'unknown' });
  }

  async #commit<R>(purpose: Purpose, work: Work<R>): Promise<R> {
    const { transaction, result } = await this.#prepare(purpose, work);
    await transaction.commit();
    return result;
  }

  async #prepare<R>(purpose: Purpose, work: Work<R>): Promise<Prepared<R>> {
    const runOn = async (connection: IDBDatabase): Promise<Prepared<R>> => {
      const transaction = new BrowserTransaction(connection, purpose, this.#withDeadline);
      return { transaction, result: await transaction.run(work) };
    };
    const connection = await this.#connect();
    try {
      return await runOn(connection);
    } catch (error) {
      if (error instanceof NoAnswerError || isQuotaExceededError(error)) throw error;
      // A connection can be lost without a word. Nothing was committed, so the work can run again.
      this.#disconnect();
      return runOn(await this.#connect());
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
      const connection = await this.#withDeadline(opening);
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
    this.#room.forgetReserve();
  }

  #close(): void {
    this.#disconnect();
    this.#channel?.close();
    this.#channel = undefined;
  }
}
