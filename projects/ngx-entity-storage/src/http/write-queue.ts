import { InjectionToken } from '@angular/core';
import { Observable } from 'rxjs';
import { StoredRow as EntityRow } from '../store/stored-row';
import { LiveCollection } from './store-bridge';
import { RowsById as Rows } from '../store/stored-row';
import { CachedHttpOptions } from './cached-http-options';
import { Acceptance, EntityWrite } from './entity-write';

/** What a service offers the outbox. */
export interface QueueClient<T extends object> {
  readonly options: CachedHttpOptions<T>;
  readonly collection: LiveCollection<T>;
  /** The cached rows, with those of `ids` fresh from storage. */
  rows(ids: readonly string[]): Rows<T>;
  /** Caches a write that the server accepted at a given time. False if there was no room. */
  takeIn(write: EntityWrite & Acceptance, acceptedAt: number): boolean;
  /** Sends a write now, as if there were no outbox. */
  send(write: EntityWrite, headers?: Record<string, string>, timeout?: number): Observable<T>;
}

/** What the outbox offers a service. */
export interface QueueConnection<T extends object> {
  /** Emits the entity after the write: the server's, or for now the local one. */
  write(write: EntityWrite): Observable<T>;
  /** The rows with the queued writes laid over them. With `id`, only that row. It is tracked. */
  overlay(rows: Rows<T>, id?: string): Rows<T>;
  /** A URL or an id with real ids in place of temporary ones, or undefined if one has none yet. */
  resolve(text: string): string | undefined;
  /** Notes the `ETag` that came with a row. No row forgets it. */
  noteEtag(prefix: string, id: string, row?: EntityRow<T>, etag?: string): void;
}

/** Connects a service to the outbox. Only `withOutbox()` provides it. */
export const WRITE_QUEUE: InjectionToken<
  <T extends object>(client: QueueClient<T>) => QueueConnection<T> | undefined
> = /* @__PURE__ */ new InjectionToken('WRITE_QUEUE');
