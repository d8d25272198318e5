import { signal, untracked } from '@angular/core';
import { defer, filter, finalize, Observable, share, tap } from 'rxjs';
import { ResponseCache } from '../cache/response-cache';
import { Endpoint } from '../endpoint';
import { nameOf } from '../log/read-log';
import { cachedResult, CacheStatus, statusOf } from './cached-result';
import { listRead, Read } from './read';
import { ReadOutcome, sendRead } from './send-read';

interface SharedRead<T> {
  readonly outcome: Observable<ReadOutcome<T>>;
  /** How many writes the cache had seen accepted when the read started. */
  readonly acceptedWrites: number;
}

/** One endpoint's reads in one namespace. It shares identical ones, and keeps their status. */
export class Reader<T extends object> {
  readonly #endpoint: Endpoint<T>;
  readonly #cache: ResponseCache<T>;
  readonly #sharedReads = new Map<string, SharedRead<T>>();
  /** Undefined until a read has ended. */
  readonly #status = signal<CacheStatus | undefined>(undefined);
  #startedReads = 0;
  /** The number of the read that set the status. An older one must not replace that. */
  #statusRead = 0;

  constructor(endpoint: Endpoint<T>, cache: ResponseCache<T>) {
    this.#endpoint = endpoint;
    this.#cache = cache;
  }

  /** The status of the latest read, and before the first, that of the cache. It is tracked. */
  status(): CacheStatus {
    return this.#status() ?? statusOf(cachedResult(this.#endpoint, listRead(this.#endpoint)), null);
  }

  read(read: Read): Observable<ReadOutcome<T>> {
    const name = nameOf(read);
    const { acceptedWrites } = this.#cache;
    const running = this.#sharedReads.get(name);
    // A read that started before an accepted write might not show that write.
    if (running?.acceptedWrites === acceptedWrites) return running.outcome;

    const stopSharing = (): void => {
      if (this.#sharedReads.get(name)?.outcome === outcome) this.#sharedReads.delete(name);
    };
    const outcome: Observable<ReadOutcome<T>> = this.#sendAndSetStatus(read).pipe(
      tap({ next: stopSharing, error: stopSharing }),
      finalize(stopSharing),
      share(),
    );
    this.#sharedReads.set(name, { outcome, acceptedWrites });
    return outcome;
  }

  #sendAndSetStatus(read: Read): Observable<ReadOutcome<T>> {
    const number = ++this.#startedReads;
    const setStatus = (status: CacheStatus): void => {
      if (number < this.#statusRead) return;
      this.#statusRead = number;
      this.#status.set(status);
    };
    const onOutcome = ({ kind, status }: ReadOutcome<T>): void => {
      // Only the queue can answer for a temporary id, which says nothing about the cache.
      if (kind !== 'local' || read.kind !== 'entity') setStatus(status);
    };
    return sendRead(this.#endpoint, this.#cache, read).pipe(
      filter(({ kind }) => kind !== 'slow'),
      tap({
        next: (outcome) => untracked(() => onOutcome(outcome)),
        error: (error: unknown) => untracked(() => setStatus({ ...this.status(), error })),
      }),
    );
  }
}

const readersByEndpoint = /* @__PURE__ */ new WeakMap<object, WeakMap<object, unknown>>();

/** An endpoint's reader in the current namespace. It is tracked. */
export function readerOf<T extends object>(endpoint: Endpoint<T>): Reader<T> {
  const cache = endpoint.collection.cache();
  const readers = readersByEndpoint.get(endpoint) ?? new WeakMap<object, unknown>();
  readersByEndpoint.set(endpoint, readers);
  if (!readers.has(cache)) readers.set(cache, new Reader(endpoint, cache));
  return readers.get(cache) as Reader<T>;
}

/** Makes a read for each subscriber, in the namespace of that moment. */
export function readThrough<T extends object>(
  endpoint: Endpoint<T>,
  describeRead: () => Read,
): Observable<ReadOutcome<T>> {
  return defer(() => untracked(() => readerOf(endpoint).read(describeRead())));
}
