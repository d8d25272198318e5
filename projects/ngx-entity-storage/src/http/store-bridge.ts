import { inject } from '@angular/core';
import { toStorageError } from '../storage/storage-error';
import { StorageEvents } from '../storage/storage-events';
import { EntityStore, StoreWrite } from '../store/entity-store';
import { RowDecoder, RowsById } from '../store/stored-row';

/** A store whose writes are synchronous, in the terms that the cache and the outbox use. */
export class LiveCollection<T> {
  readonly decoder: RowDecoder<T>;
  readonly link;

  constructor(readonly store: EntityStore<T>) {
    const events = inject(StorageEvents);
    this.decoder = store.decoder;
    this.link = {
      key: store.key,
      storage: store.notes,
      events,
      prefix: (): string | null => store.namespace(),
      report: (error: unknown): void => events.report(toStorageError(error, store.key)),
    };
  }

  read(ids?: readonly string[]): RowsById<T> {
    if (!ids) this.store.refresh();
    ids?.forEach((id) => this.store.row(id));
    return this.store.rows();
  }

  write(write: StoreWrite<T>): void {
    const errors: unknown[] = [];
    this.store.write(write).subscribe({ error: (error) => errors.push(error) });
    if (errors.length) throw errors[0];
  }
}
