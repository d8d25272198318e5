import { InjectionToken } from '@angular/core';
import { Observable } from 'rxjs';
import { RowsById, StoredRow } from '../../store/stored-row';
import { RemoteCollection } from '../remote-collection';
import { TempIds } from '../urls/temp-ids';
import { Write } from './write';

/** All that a service knows of the outbox. What it reads here is tracked. */
export interface WriteQueue<T> extends TempIds {
  /** Emits the entity after the write: the server's, or for now the local one. */
  write(write: Write): Observable<T>;
  /** A draft with a value for the option `clientKey`, where that is in force. */
  withClientKey(draft: object): object;
  /** The store's rows with the queued writes laid over them. */
  overlay(rows: RowsById<T>): RowsById<T>;
  /** The same for one row. */
  overlayRow(id: string, row: StoredRow<T> | undefined): StoredRow<T> | undefined;
  /** The ids of the entities that were created at a URL, and are not in the store yet. */
  createdIds(url: string): readonly string[];
  hasWrites(id: string): boolean;
  /** Whether the server has accepted a write that is not in the store yet. */
  hasUnappliedWrites(): boolean;
  /** Whether any write to the store is still to be delivered. */
  hasWaitingWrites(): boolean;
}

/**
 * Connects a collection to the outbox, in the injection context of its service. Only
 * `withOutbox()` provides it. The server renderer gets no queue.
 */
export type ConnectToQueue = <T extends object>(
  collection: RemoteCollection<T>,
) => WriteQueue<T> | undefined;

export const WRITE_QUEUE: InjectionToken<ConnectToQueue> = /* @__PURE__ */ new InjectionToken(
  'WRITE_QUEUE',
);
