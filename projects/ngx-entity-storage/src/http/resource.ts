import { HttpClient } from '@angular/common/http';
import { DestroyRef, inject } from '@angular/core';
import { Observable } from 'rxjs';
import { LiveCollection } from './store-bridge';
import { RowsById as Rows } from '../store/stored-row';
import { storeOf } from '../store/entity-store';
import { StorageError } from '../storage/storage-error';
import { Answer } from './answer';
import { CachedHttpOptions, DEFAULT_TIMEOUT } from './cached-http-options';
import { Network, NetworkRequest } from './network';
import { ResponseCache } from './response-cache';
import { QueueConnection } from './write-queue';

/** What a service's reads and writes share: its URL, its store and its caches. */
export class Resource<T extends object> {
  readonly collection: LiveCollection<T>;
  /** The reads that a new subscriber may join, by namespace and request. */
  readonly joinable = new Map<string, Observable<unknown>>();
  /** Set if the application has an outbox. */
  queue?: QueueConnection<T>;
  readonly #http = inject(HttpClient);
  readonly #network = inject(Network);
  readonly #caches = new Map<string | null, ResponseCache<T>>();

  constructor(readonly options: CachedHttpOptions<T>) {
    const { url, store, timeout = 1 } = options;
    this.collection = (storeOf<T>(store) &&
      new LiveCollection(storeOf<T>(store)!)) as LiveCollection<T>;
    if (typeof url !== 'string' || !url || !this.collection || !(timeout > 0)) {
      const problem = 'it takes a url, a LocalStorageEntityService as store, and a timeout above 0';
      throw new StorageError('invalid', url, problem);
    }
    const subscription = this.collection.link.events.notices.subscribe((notice) => {
      if (notice.kind !== 'namespace-cleared') return;
      this.#caches.get(notice.prefix)?.drop();
      this.joinable.clear();
    });
    inject(DestroyRef).onDestroy(() => subscription.unsubscribe());
  }

  /** The cache of the current namespace. It is tracked. */
  cache(): ResponseCache<T> {
    const prefix = this.collection.link.prefix();
    const cache =
      this.#caches.get(prefix) ?? new ResponseCache(prefix, this.collection, this.options.url);
    this.#caches.set(prefix, cache);
    return cache;
  }

  /** What the user sees of a cache's rows: the pending writes lie over them. */
  visible(cache: ResponseCache<T>, rows: Rows<T>, id?: string): Rows<T> {
    return (cache.isCurrent && this.queue?.overlay(rows, id)) || rows;
  }

  send(request: Omit<NetworkRequest, 'timeout'>, limit?: number): Observable<Answer> {
    const timeout = limit ?? this.options.timeout ?? DEFAULT_TIMEOUT;
    return this.#network.send(this.#http, { ...request, timeout });
  }
}
