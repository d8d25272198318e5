import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import { injectWarnOnce } from '../storage/dev-warnings';
import { STORAGE_EVENTS } from '../storage/notices/storage-events';
import { StorageError, toStorageError } from '../storage/storage-error';
import { HAS_HTTP_CACHE } from '../storage/tokens';
import { EntityStore, storeOf } from '../store/entity-store';
import { Etags } from './cache/etags';
import { ResponseCache } from './cache/response-cache';
import { RESPONSE_CACHES } from './cache/response-caches';
import { CachedHttpServiceOptions } from './cached-http-options';
import { checkOptions } from './check-options';
import { HTTP_CACHE } from './network/browser-cache/http-cache';
import { NETWORK } from './network/network';
import { Rename } from './urls/id-in-url';
import { moveScopedLists } from './writes/apply/rename';
import { WRITE_CLIENT } from './writes/write-client';

/** A collection on a server, and the store that caches it. A service shares it with its scopes. */
export class RemoteCollection<T extends object> {
  readonly store: EntityStore<T>;
  readonly http = inject(HttpClient);
  readonly network = inject(NETWORK);
  readonly httpCache = inject(HTTP_CACHE);
  readonly writeClient = inject(WRITE_CLIENT);
  readonly warnOnce = injectWarnOnce();
  readonly hasHttpCache = inject(HAS_HTTP_CACHE);
  /** Set if the option `conditional` is in force. */
  etags?: Etags<T>;
  readonly #caches = inject(RESPONSE_CACHES);
  readonly #events = inject(STORAGE_EVENTS);

  constructor(readonly options: CachedHttpServiceOptions<T>) {
    checkOptions(options);
    const store = storeOf<T>(options.store);
    if (!store) {
      const problem = 'store must be a LocalStorageEntityService or an IndexedDbEntityService';
      throw new StorageError('invalid', options.url, problem);
    }
    this.store = store;
  }

  /** The cache of the current namespace. It is tracked. */
  cache(): ResponseCache<T> {
    return this.#caches.current(this.store);
  }

  /** Lets the lists that are scoped to one of its entities follow that to a new id. */
  moveScopedLists(namespace: string, rename: Rename): void {
    const storage = this.store.webStorage;
    try {
      const haveMoved = moveScopedLists(storage, namespace, rename);
      if (haveMoved) this.#events.notify({ kind: 'unknown-change', origin: 'local', storage });
    } catch (error) {
      this.report(error);
    }
  }

  /** Sends a fault that has no caller to `errors$`. */
  report(error: unknown): void {
    this.#events.report(toStorageError(error, this.store.key));
  }
}
