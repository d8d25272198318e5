import { untracked } from '@angular/core';
import { Observable } from 'rxjs';
import { isMemoryFallback } from '../storage/web-storage/availability';
import { ALL_KEYS, NO_KEYS } from '../storage/notices/storage-notice';
import { EntityStore, StoreWrite } from '../store/entity-store';
import { RowDecoder, RowsById, StoredRow } from '../store/stored-row';
import { CollectionWrite, LiveCollection } from './live-collection';

/** A collection in Web Storage, as `http/` and `outbox/` know it. */
export class WebStorageStore<T extends object> implements EntityStore<T> {
  readonly key: string;
  readonly decoder: RowDecoder<T>;
  readonly webStorage: Storage;
  readonly isInWebStorage = true;
  readonly #collection: LiveCollection<T>;

  constructor(collection: LiveCollection<T>) {
    this.key = collection.link.key;
    this.decoder = collection.decoder;
    this.webStorage = collection.link.storage;
    this.#collection = collection;
  }

  namespace(): string | null {
    return this.#collection.link.prefix();
  }

  whenOpen(): Observable<void> {
    // Any read opens the collection before it returns.
    return emitAfter(() => undefined);
  }

  isInMemory(): boolean {
    return isMemoryFallback(this.webStorage);
  }

  catchUp(): Observable<void> {
    // Notices of other tabs' writes come in the order of those writes.
    return emitAfter(() => undefined);
  }

  refresh(): void {
    untracked(() => this.#collection.read(ALL_KEYS));
  }

  rows(): RowsById<T> {
    return this.#collection.read(NO_KEYS).snapshot();
  }

  row(id: string): StoredRow<T> | undefined {
    return this.#collection.read({ kind: 'entities', ids: [id] }).rows.get(id);
  }

  write(write: StoreWrite<T>): Observable<void> {
    return emitAfter(() => {
      const isCurrent = write.namespace === untracked(() => this.namespace());
      if (isCurrent) this.#collection.write(this.#toCollectionWrite(write));
      else this.#collection.writeAside(write.namespace, this.#toCollectionWrite(write));
    });
  }

  #toCollectionWrite(write: StoreWrite<T>): CollectionWrite<T> {
    const { decoder } = this.#collection;
    if (write.kind === 'replace') {
      return {
        mode: 'replace',
        scope: ALL_KEYS,
        plan: (table) => decoder.acceptChanges(write.plan(table.snapshot())),
      };
    }
    return {
      mode: 'merge',
      scope: { kind: 'entities', ids: write.ids },
      plan: (table) => {
        const changes = decoder.acceptChanges(write.plan(table.rows));
        return changes.size > 0 ? changes : null;
      },
    };
  }
}

/** Runs an action for each subscriber, and then emits once. */
function emitAfter(action: () => void): Observable<void> {
  return new Observable((subscriber) => {
    action();
    subscriber.next();
    subscriber.complete();
  });
}
