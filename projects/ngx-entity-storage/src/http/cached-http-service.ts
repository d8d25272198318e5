import { HttpParams } from '@angular/common/http';
import { assertInInjectionContext, computed, inject, Signal, untracked } from '@angular/core';
import { defer, map, Observable } from 'rxjs';
import { deepFreeze } from '../decoding/deep-freeze';
import { EntityId, fieldOf, requireId } from '../store/entity-id';
import { CachedHttpOptions } from './cached-http-options';
import { assertBody, EntityWrite } from './entity-write';
import { itemUrl } from './item-url';
import { fromCache, Read, readThrough } from './read';
import { Resource } from './resource';
import { CacheStatus } from './response-cache';
import { takeIn, writeThrough } from './write';
import { WRITE_QUEUE } from './write-queue';

declare const ngDevMode: unknown;

/** An entity whose `id` may be missing. If the id has another name, any field may be. */
export type Draft<T> =
  T | ('id' extends keyof T ? Omit<T, 'id'> & Partial<Pick<T, 'id' & keyof T>> : Partial<T>);

/** Query parameters, as `HttpClient` takes them. */
export type QueryParams =
  HttpParams | Record<string, string | number | boolean | readonly (string | number | boolean)[]>;

/**
 * A REST collection that is cached in a store, and can be read when the server cannot. With
 * `withOutbox()` it can be written then, too. Its observables are cold, like `HttpClient`'s.
 *
 * @example
 * ```ts
 * @Injectable({ providedIn: 'root' })
 * class WidgetApi extends CachedHttpService<Widget> {
 *   constructor() {
 *     super({ url: '/api/widgets', store: inject(WidgetStore) });
 *   }
 * }
 * ```
 */
export class CachedHttpService<T extends object> {
  readonly #resource: Resource<T>;

  /** The store, with pending writes laid over it. Its entities are shared and frozen. */
  readonly entities: Signal<readonly T[]> = computed(
    () => {
      const cache = this.#resource.cache();
      const rows = this.#resource.visible(cache, cache.rows([]));
      return deepFreeze(Array.from(rows.values(), (row) => row.value));
    },
    { equal: (a, b) => a.length === b.length && a.every((entity, index) => entity === b[index]) },
  );

  /** Where the latest read's data came from. Before the first read, it describes the cache. */
  readonly status: Signal<CacheStatus> = computed(() => {
    const cache = this.#resource.cache();
    return cache.status() ?? fromCache(cache, {}).status;
  });

  /** Must be called in an injection context. */
  constructor(options: CachedHttpOptions<T>) {
    if (typeof ngDevMode === 'undefined' || ngDevMode) assertInInjectionContext(CachedHttpService);
    const resource = (this.#resource = new Resource(options));
    resource.queue = inject(WRITE_QUEUE, { optional: true })?.({
      options,
      collection: resource.collection,
      rows: (ids) => resource.cache().rows(ids),
      takeIn: (...args) => takeIn(resource, ...args),
      send: (...args) => writeThrough(resource, ...args),
    });
  }

  /**
   * `GET url`. The answer replaces the collection; with `params` it only adds to it.
   *
   * @example
   * ```ts
   * api.getAll({ params: { page: 2 } }).subscribe((widgets) => show(widgets));
   * ```
   */
  getAll(options?: { params?: QueryParams }): Observable<T[]> {
    const given = options?.params;
    const params = given instanceof HttpParams ? given : new HttpParams({ fromObject: given });
    return this.#read(() => ({ params }));
  }

  /** `GET url/id`. If the server has no such entity, it is evicted and the result is null. */
  getById(id: EntityId): Observable<T | null> {
    return this.#read(() => ({ id: requireId(id, this.#resource.options.url) })).pipe(
      map(([entity]) => entity ?? null),
    );
  }

  /** `POST url`. While the write is queued, an entity that had no id has a temporary one. */
  add(draft: Draft<T>): Observable<T> {
    return this.#write('POST', draft);
  }

  /** `PUT url/id`. */
  update(entity: T): Observable<T> {
    return this.#write('PUT', entity);
  }

  /** `PATCH url/id`, with only the changes as its body. */
  patch(id: EntityId, changes: Partial<T>): Observable<T> {
    return this.#write('PATCH', changes, id);
  }

  /** `DELETE url/id`. An entity that is already gone is no error. */
  remove(id: EntityId): Observable<void> {
    return this.#write('DELETE', undefined, id).pipe(map(() => undefined));
  }

  #read(read: () => Read): Observable<T[]> {
    const { decoder } = this.#resource.collection;
    return defer(() => readThrough(this.#resource, read())).pipe(
      map((rows) => rows.map((row) => decoder.copy(row))),
    );
  }

  #write(method: EntityWrite['method'], body?: object, id?: EntityId): Observable<T> {
    const resource = this.#resource;
    const { url, itemPath } = resource.options;
    const { idKey } = resource.collection.decoder;
    const start = (): Observable<T> => {
      if (method !== 'DELETE') assertBody(body, url);
      const ownId = method === 'POST' || method === 'PUT';
      const entityId = ownId ? ((fieldOf(body, idKey) ?? undefined) as EntityId | undefined) : id;
      // This throws for an id that could never be asked for.
      if (method !== 'POST' || entityId !== undefined) itemUrl(url, entityId);
      const [sample] = resource.collection.read([]).values();
      const textIds = typeof fieldOf(sample?.value, idKey) === 'string' || undefined;
      const write = { method, url, entityId, body, idKey, itemPath, textIds };
      return resource.queue?.write(write) ?? writeThrough(resource, write);
    };
    return defer(() => untracked(start));
  }
}
