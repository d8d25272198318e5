import { HttpErrorResponse } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { firstValueFrom, from, Observable } from 'rxjs';
import { NETWORK } from '../../http/network/network';
import { DEFAULT_TIMEOUT } from '../../http/network/request';
import { isEdit, kindOf } from '../../http/writes/write';
import { requestUrlOf } from '../../http/writes/write-request';
import { STORAGE_EVENTS } from '../../storage/notices/storage-events';
import { StorageError, toStorageError } from '../../storage/storage-error';
import { LOCAL_STORAGE } from '../../storage/tokens';
import { isMemoryFallback } from '../../storage/web-storage/availability';
import {
  DoneEntry,
  Entry,
  FailedEntry,
  isAccepted,
  PendingEntry,
  SentEntry,
} from '../entries/entry';
import { hasBase } from '../entries/transitions';
import { withRealIds } from '../ids/real-ids';
import { Queue } from '../queue';
import { baseOf } from '../sending/prepare';
import { discard } from './commands';

/** What differs between a service's write and an action. */
export interface Call<R> {
  /** What the caller gets. Without an entry, the write is still queued. */
  resultOf(accepted: SentEntry | DoneEntry | undefined): R;
  /** Sends a write that cannot be queued. */
  sendDirectly(entry: PendingEntry, timeout: number): Observable<R>;
}

/** Puts new writes in the queue, and tells their callers what became of them. */
@Injectable()
export class Enqueuer {
  readonly #storage = inject(LOCAL_STORAGE);
  readonly #network = inject(NETWORK);
  readonly #events = inject(STORAGE_EVENTS);

  /** Stores the entry before it returns. With no room it sends it directly, if nothing is ahead. */
  enqueue<R>(queue: Queue, newEntry: PendingEntry, call: Call<R>): Observable<R> {
    const entry = withPredecessor(newEntry, queue);
    if (isMemoryFallback(this.#storage)) return sendInTurn(queue, entry, call);
    let id: string;
    try {
      id = queue.makingRoom(() => queue.journal.append(entry));
    } catch (cause) {
      return this.sendUnstored(queue, entry, call, toStorageError(cause, entry.url));
    }
    return this.#outcomeOf(queue, { ...entry, id }, call);
  }

  /** Sends a write that could not be stored. It throws the fault if the write would have to wait. */
  sendUnstored<R>(
    queue: Queue,
    entry: PendingEntry,
    call: Call<R>,
    fault: StorageError,
  ): Observable<R> {
    const isBehindOthers = queue.journal.view().some(({ state }) => state === 'pending');
    if (isBehindOthers || this.#network.workingOffline()) throw fault;
    this.#events.report(fault);
    return sendInTurn(queue, entry, call);
  }

  /** Emits the server's result if that comes soon, and otherwise the local one. */
  #outcomeOf<R>(queue: Queue, entry: PendingEntry, call: Call<R>): Observable<R> {
    return new Observable((subscriber) => {
      const emit = (accepted?: SentEntry | DoneEntry): void => {
        subscriber.next(call.resultOf(accepted));
        subscriber.complete();
      };
      const listener = (outcome?: Entry): void => {
        if (subscriber.closed) return;
        if (outcome?.state === 'failed') {
          // A folded write holds edits whose callers were told that they are kept.
          if (!outcome.isFolded) discard(queue, outcome.id);
          subscriber.error(errorFor(outcome, queue));
        } else if (outcome && isAccepted(outcome)) {
          void queue.sender.applied.then(() => emit(outcome));
        } else {
          emit();
        }
      };
      const isStalled = this.#network.workingOffline() || queue.journal.head()?.wait;
      if (isStalled) return emit();
      return queue.callers.add(entry.id, entry.timeout ?? DEFAULT_TIMEOUT, listener);
    });
  }
}

/** An entry that is based on the entity's last queued write, if it carries an `ETag` or a version. */
export function withPredecessor(entry: PendingEntry, { journal }: Queue): PendingEntry {
  if (!hasBase(entry) || kindOf(entry) === 'create') return entry;
  const earlier = journal
    .viewOf(entry)
    .filter(({ state }) => state !== 'failed')
    .at(-1);
  if (!earlier) return entry;
  // A form that was loaded before a colleague's edit must not borrow a version from after it.
  const { seenBase } = entry;
  const isStale = !!seenBase && !seenBase.isShown && seenBase.text !== earlier.seenBase?.text;
  // Nor must an edit that is sent whole borrow one from an edit that is merged with a colleague's.
  const skipsMerge = isEdit(entry) && !entry.readBack && !!earlier.readBack?.was;
  if (isStale || skipsMerge) return entry;

  const { etag, rowVersion } = baseOf(earlier, journal.entries);
  const ownEtag = entry.etagKey ? entry.etag : undefined;
  return {
    ...entry,
    predecessorId: earlier.id,
    etag: etag === '*' ? ownEtag : (etag ?? ownEtag),
    rowVersion: rowVersion ?? entry.rowVersion,
  };
}

/** An entry with real ids, for sending now. It throws if an entity has none yet. */
export function readyToSend(entry: PendingEntry, { journal }: Queue): PendingEntry {
  const { write, missingIds } = withRealIds(entry, journal.realIds);
  if (missingIds.length === 0) return write;
  throw new StorageError('invalid', entry.url, 'it refers to an entity that is not sent yet');
}

/** Sends a write that cannot be queued, after any others of its kind. */
function sendInTurn<R>(queue: Queue, entry: PendingEntry, call: Call<R>): Observable<R> {
  const deadline = Date.now() + (entry.timeout ?? DEFAULT_TIMEOUT);
  const send = (): Observable<R> => {
    const timeout = deadline - Date.now();
    if (timeout <= 0 || !queue.isCurrent()) {
      throw new StorageError('quota', entry.url, 'there is no room to queue the write');
    }
    return call.sendDirectly(readyToSend(entry, queue), timeout);
  };
  // It takes its turn now, as a queued write is stored now, whether or not the caller still listens.
  return from(firstValueFrom(queue.directWrites.take(send)));
}

function errorFor(entry: FailedEntry, { sender }: Queue): unknown {
  const { status, response, conflicts, lastError = '' } = entry;
  if (sender.lastFailure?.id === entry.id && !conflicts) return sender.lastFailure.error;
  const url = requestUrlOf(entry);
  if (!status) return new StorageError('invalid', url, lastError.replace(/\.$/, ''));
  const error = new HttpErrorResponse({ url, status, error: response });
  return Object.assign(error, { message: lastError }, conflicts && { conflicts });
}
