import { untracked } from '@angular/core';
import { defer, Observable, of } from 'rxjs';
import { EntityStore, StoreWrite } from '../store/entity-store';
import { RowDecoder, RowsById, StoredRow } from '../store/stored-row';
import { LiveDatabaseCollection } from './live-database-collection';

/** A collection in IndexedDB, as `http/` and `outbox/` know it. */
export class DatabaseStore<T extends object> implements EntityStore<T> {
  readonly key: string;
  readonly decoder: RowDecoder<T>;
  readonly notes: Storage;
  readonly isInWebStorage = false;
  readonly #collection: LiveDatabaseCollection<T>;

  constructor(collection: LiveDatabaseCollection<T>) {
    this.key = collection.link.key;
    this.decoder = collection.decoder;
    this.notes = collection.link.storage;
    this.#collection = collection;
  }

  namespace(): string | null {
    return this.#collection.link.prefix();
  }

  whenOpen(): Observable<void> {
    return defer(() => {
      if (untracked(() => this.#collection.status()) !== 'opening') return of(undefined);
      // It can only fail in the namespace's function, which throws again at the next read.
      return this.#collection.whenSettled().catch(() => undefined);
    });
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
}
