import { DestroyRef, inject, InjectionToken, signal, untracked } from '@angular/core';
import { keyPrefix } from '../../storage/web-storage/keys';
import { createMemoryStorage } from '../../storage/web-storage/memory-storage';
import { toStorageError } from '../../storage/storage-error';
import { STORAGE_EVENTS } from '../../storage/notices/storage-events';
import { StorageNotice } from '../../storage/notices/storage-notice';
import { EntityStore } from '../../store/entity-store';
import { ReadLogs } from '../log/read-logs';
import { evict, oldestFirst, pagesOf, unchangedIds } from './eviction';
import { CacheHost, ResponseCache } from './response-cache';
import { Evictable, WEB_STORAGE_ROOM } from './room';

/** A service that caches in a store. */
export interface CacheUser {
  readonly store: EntityStore<unknown>;
  /** Whether a write to this entity has not reached the store yet. */
  hasPendingWrites(id: string): boolean;
}

/** The application's caches, one for each store and namespace. */
export class ResponseCaches {
  readonly #events = inject(STORAGE_EVENTS);
  readonly #room = inject(WEB_STORAGE_ROOM);
  readonly #users = new Set<CacheUser>();
  readonly #caches = new Set<ResponseCache<unknown>>();
  readonly #clearings = signal(0);

  constructor() {
    this.#room.oldestPageIn = (storage) =>
      this.#oldestPage((store) => store.isInWebStorage && store.webStorage === storage);
    const subscription = this.#events.notices.subscribe((notice) => this.#onNotice(notice));
    inject(DestroyRef).onDestroy(() => subscription.unsubscribe());
  }

  /** Counts a service in for as long as its injector lives. */
  register(user: CacheUser, destroyRef: DestroyRef): void {
    this.#users.add(user);
    destroyRef.onDestroy(() => {
      this.#users.delete(user);
      if (this.#usersOf(user.store).length > 0) return;
      for (const cache of this.#caches) if (cache.store === user.store) this.#caches.delete(cache);
    });
  }

  /** A store's cache in the current namespace. It is tracked. */
  current<T>(store: EntityStore<T>): ResponseCache<T> {
    this.#clearings();
    const namespace = store.namespace();
    for (const cache of this.#caches) {
      if (cache.store === store && cache.namespace === namespace) return cache as ResponseCache<T>;
    }
    return untracked(() => this.#create(store, namespace));
  }

  /** Evicts the oldest page or saved response in a Web Storage. False if there is none. */
  makeRoomIn(storage: Storage): boolean {
    return this.#room.makeRoomIn(storage);
  }

  #create<T>(store: EntityStore<T>, namespace: string | null): ResponseCache<T> {
    const host: CacheHost = {
      makeRoom: (needed) =>
        needed === 'for-log' || store.isInWebStorage
          ? this.makeRoomIn(store.webStorage)
          : this.#makeRoomInDatabase(),
      report: (error) => this.#events.report(toStorageError(error, store.key)),
    };
    const cache = new ResponseCache(store, namespace, this.#logsFor(store, namespace), host);
    this.#caches.add(cache as ResponseCache<unknown>);
    return cache;
  }

  /** Two services can each make a store for the same key. They still have to see each other's logs. */
  #logsFor<T>({ key, webStorage }: EntityStore<T>, namespace: string | null): ReadLogs {
    if (namespace === null) return new ReadLogs(createMemoryStorage(), '');
    for (const { store, logs, namespace: other } of this.#caches) {
      if (store.key === key && store.webStorage === webStorage && other === namespace) return logs;
    }
    return new ReadLogs(webStorage, namespace + keyPrefix('http', key));
  }

  #makeRoomInDatabase(): boolean {
    const page = this.#oldestPage((store) => !store.isInWebStorage);
    page?.evict();
    return !!page;
  }

  #oldestPage(sharesRoom: (store: EntityStore<unknown>) => boolean): Evictable | undefined {
    return untracked(() => {
      const stores = new Set([...this.#users].map((user) => user.store).filter(sharesRoom));
      const pages = [...stores].flatMap((store) => pagesOf(this.current(store)));
      for (const page of pages.sort(oldestFirst)) {
        const { store } = page.cache;
        const users = this.#usersOf(store);
        const isFree = (id: string): boolean => !users.some((user) => user.hasPendingWrites(id));
        const ids = unchangedIds(page, store.rows()).filter(isFree);
        if (ids.length === 0) continue;
        return { time: page.read?.fetchedAt ?? 0, evict: () => untracked(() => evict(page, ids)) };
      }
      return undefined;
    });
  }

  #usersOf(store: EntityStore<unknown>): CacheUser[] {
    return [...this.#users].filter((user) => user.store === store);
  }

  #onNotice(notice: StorageNotice): void {
    for (const cache of this.#caches) {
      const isCleared = notice.kind === 'namespace-cleared' && notice.prefix === cache.namespace;
      if (isCleared) {
        cache.drop();
        this.#caches.delete(cache);
        this.#clearings.update((count) => count + 1);
      } else {
        cache.logs.onNotice(notice);
      }
    }
  }
}

export const RESPONSE_CACHES: InjectionToken<ResponseCaches> = /* @__PURE__ */ new InjectionToken(
  'RESPONSE_CACHES',
  { factory: () => new ResponseCaches() },
);
