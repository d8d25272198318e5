import { signal, untracked } from '@angular/core';
import { defer, filter, finalize, map, Observable, ReplaySubject, share, take, tap } from 'rxjs';
import { ResponseCache } from '../cache/response-cache';
import { Endpoint } from '../endpoint';
import { nameOf } from '../log/read-log';
import { cachedResult, CacheStatus, statusOf } from '../rows/cached-result';
import { listRead, Read } from './read';
import { fromCache, ReadOutcome, RowsAndStatus, SendOptions, sendRead } from './send-read';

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

  /** It may emit `'slow'` before the read's end. */
  read(read: Read, options?: SendOptions): Observable<ReadOutcome<T>> {
    const name = nameOf(read);
    const { acceptedWrites } = this.#cache;
    const running = this.#sharedReads.get(name);
    // A read that started before an accepted write might not show that write.
    if (running?.acceptedWrites === acceptedWrites) return running.outcome;

    const stopSharing = (): void => {
      if (this.#sharedReads.get(name)?.outcome === outcome) this.#sharedReads.delete(name);
    };
    const stopUnlessSlow = ({ kind }: ReadOutcome<T>): void => {
      if (kind !== 'slow') stopSharing();
    };
    const cached = (error: unknown): RowsAndStatus<T> =>
      untracked(() => fromCache(this.#endpoint, this.#cache, read, error));
    const outcome: Observable<ReadOutcome<T>> = this.#sendAndSetStatus(read, options).pipe(
      tap({ next: stopUnlessSlow, error: stopSharing }),
      finalize(stopSharing),
      // Whoever joins a read that is already slow gets the cache at once, as it is by then.
      share({ connector: () => new ReplaySubject(1) }),
      map((shared) => (shared.kind === 'slow' ? { ...shared, ...cached(shared.error) } : shared)),
    );
    this.#sharedReads.set(name, { outcome, acceptedWrites });
    return outcome;
  }

  #sendAndSetStatus(read: Read, options?: SendOptions): Observable<ReadOutcome<T>> {
    const number = ++this.#startedReads;
    const setStatus = (status: CacheStatus): void => {
      if (number < this.#statusRead) return;
      this.#statusRead = number;
      this.#status.set(status);
    };
    const onOutcome = (outcome: ReadOutcome<T>): void => {
      // Only the queue can answer for a temporary id, which says nothing about the cache.
      const isTempEntity = outcome.kind === 'local' && read.kind === 'entity';
      if (!isTempEntity && endsTheWait(outcome)) setStatus(outcome.status);
    };
    return sendRead(this.#endpoint, this.#cache, read, options).pipe(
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

/** Makes a read for each subscriber, in the namespace of that moment. It emits once. */
export function readThrough<T extends object>(
  endpoint: Endpoint<T>,
  describeRead: () => Read,
  options?: SendOptions,
): Observable<ReadOutcome<T>> {
  return defer(() => {
    const outcomes = untracked(() => readerOf(endpoint).read(describeRead(), options));
    const keepReading = ({ kind }: ReadOutcome<T>): void => {
      // The caller leaves with the cache, and the answer is still stored. `status()` has any error.
      if (kind === 'slow') outcomes.subscribe({ error: () => undefined });
    };
    return outcomes.pipe(filter(endsTheWait), tap(keepReading), take(1));
  });
}

/** The same, but after `'slow'` it emits again. */
export function followRead<T extends object>(
  endpoint: Endpoint<T>,
  read: Read,
  options: SendOptions,
): Observable<ReadOutcome<T>> {
  return defer(() => untracked(() => readerOf(endpoint).read(read, options)));
}

/** With nothing cached, a caller is better off waiting for a slow answer. */
function endsTheWait<T>({ kind, status }: ReadOutcome<T>): boolean {
  return kind !== 'slow' || status.source !== 'none';
}
