import { inject, NgZone, untracked } from '@angular/core';
import { defer, Observable } from 'rxjs';
import { EntityStore, StoreWrite } from '../store/entity-store';
import { RowDecoder, RowsById, StoredRow } from '../store/stored-row';
import { LiveDatabaseCollection } from './live-database-collection';

/** A collection in IndexedDB, as `http/` and `outbox/` know it. */
export class DatabaseStore<T extends object> implements EntityStore<T> {
  readonly key: string;
  readonly decoder: RowDecoder<T>;
  readonly webStorage: Storage;
  readonly isInWebStorage = false;
  readonly #collection: LiveDatabaseCollection<T>;
  readonly #zone = inject(NgZone);
  /** The subscribers of `whenOpen()` that wait for the opening, in order. */
  #waiting: (() => void)[] = [];

  constructor(collection: LiveDatabaseCollection<T>) {
    this.key = collection.link.key;
    this.decoder = collection.decoder;
    this.webStorage = collection.link.storage;
    this.#collection = collection;
  }

  namespace(): string | null {
    return this.#collection.link.prefix();
  }

  whenOpen(): Observable<void> {
    return new Observable((subscriber) => {
      const emit = (): void => {
        subscriber.next();
        subscriber.complete();
      };
      if (this.#waiting.length === 0 && !this.#collection.isOpening()) {
        emit();
        return;
      }
      this.#waiting.push(emit);
      if (this.#waiting.length === 1) void this.#releaseWaiting();
    });
  }

  isInMemory(): boolean {
    return untracked(() => this.#collection.status()) === 'memory';
  }

  catchUp(): Observable<void> {
    return defer(() => this.#collection.sync());
  }

  refresh(): void {
    // Every writer of the database sends word, so there is nothing to look for.
  }

  rows(): RowsById<T> {
    return this.#collection.read().snapshot();
  }

  row(id: string): StoredRow<T> | undefined {
    return this.#collection.read().rows.get(id);
  }

  write(write: StoreWrite<T>): Observable<void> {
    const { decoder } = this.#collection;
    return defer(() =>
      this.#collection.writeTo(write.namespace, {
        mode: write.kind,
        plan: (draft) => decoder.acceptChanges(write.plan(draft)),
      }),
    );
  }

  async #releaseWaiting(): Promise<void> {
    await this.#collection.whenSettled();
    this.#zone.run(() => {
      // Whoever subscribes from a callback joins the end of this loop.
      for (const emit of this.#waiting) emit();
      this.#waiting = [];
    });
  }
}
