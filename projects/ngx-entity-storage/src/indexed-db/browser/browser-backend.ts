import { DestroyRef, inject } from '@angular/core';
import { Observable, Subject } from 'rxjs';
import { Connection, NoAnswerError } from '../../storage/database/connection';
import { ENTITY_DATABASE } from '../../storage/database/entity-database';
import { isQuotaExceededError } from '../../storage/storage-error';
import { Backend, DatabaseChange, TransactionMode, Work } from '../database/backend';
import { ANSWER_TIME, BrowserTransaction, Purpose } from './browser-transaction';
import { ChangeChannel } from './change-channel';
import { Room, UNPROBED_BYTES } from './room';

interface Prepared<R> {
  readonly transaction: BrowserTransaction;
  readonly result: R;
}

/** The browser's IndexedDB. */
export class BrowserBackend implements Backend {
  readonly #destroyRef = inject(DestroyRef);
  readonly #connection = new Connection(ENTITY_DATABASE, ANSWER_TIME);
  readonly #changes = new Subject<DatabaseChange>();
  readonly #channel = new ChangeChannel((change) => this.#changes.next(change));
  readonly #room = new Room((work) => this.#commit('pad', work));
  #lastDatabase?: IDBDatabase;

  readonly isPersistent = true;
  readonly changes: Observable<DatabaseChange> = this.#changes.asObservable();

  constructor() {
    this.#connection.resets.subscribe(() => this.#changes.next({ kind: 'unknown' }));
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
      if (this.#destroyRef.destroyed) this.#connection.close();
    }
  }

  tellOtherTabs(change: DatabaseChange): void {
    this.#channel.post(change);
  }

  async #write<R>(work: Work<R>): Promise<R> {
    await this.#room.requireReserve();
    const { transaction, result } = await this.#prepare('write', work);
    if (transaction.smallValueBytes <= UNPROBED_BYTES) {
      await this.#commitInTime(transaction);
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
    await this.#commitInTime(transaction);
    return result;
  }

  async #commitInTime(transaction: BrowserTransaction): Promise<void> {
    const committed = transaction.commit();
    try {
      await this.#connection.inTime(committed, transaction.commitTime);
    } catch (error) {
      if (error instanceof NoAnswerError) {
        // The browser may be past the point of no return. If it does commit, every tab shows that.
        transaction.abort();
        committed.then(
          () => this.#tellEveryone(),
          () => undefined,
        );
      }
      throw error;
    }
  }

  #tellEveryone(): void {
    this.tellOtherTabs({ kind: 'unknown' });
    this.#changes.next({ kind: 'unknown' });
  }

  #prepare<R>(purpose: Purpose, work: Work<R>): Promise<Prepared<R>> {
    return this.#connection.use(async (database) => {
      if (database !== this.#lastDatabase) this.#onConnected(database);
      const transaction = new BrowserTransaction(database, purpose, this.#connection);
      return { transaction, result: await transaction.run(work) };
    });
  }

  #onConnected(database: IDBDatabase): void {
    this.#lastDatabase = database;
    this.#room.forgetReserve();
    this.#channel.listen();
  }
}
