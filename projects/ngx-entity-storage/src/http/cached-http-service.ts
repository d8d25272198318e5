import { assertInInjectionContext, computed, inject, InjectionToken, Signal } from '@angular/core';
import { map, Observable } from 'rxjs';
import { EntityId } from '../store/entity-id';
import { CachedHttpServiceOptions } from './cached-http-options';
import { createEndpoint, Endpoint, registerEndpoint } from './endpoint';
import { inCallersZone } from './network/in-callers-zone';
import { CacheStatus, rowsOfEntities } from './rows/cached-result';
import { entitiesOf, haveSameItems } from './rows/entities-of';
import { entityRead, listRead, QueryParams, Read } from './reads/read';
import { readerOf, readThrough } from './reads/reader';
import { describeWrite, WriteCall } from './writes/describe/describe-write';
import { sendWrite } from './writes/send-write';

declare const ngDevMode: unknown;

/** An entity whose `id` may be missing. If the id has another name, any field may be. */
export type Draft<T> =
  T | ('id' extends keyof T ? Omit<T, 'id'> & Partial<Pick<T, 'id' & keyof T>> : Partial<T>);

/** Hands the constructor the endpoint that `scopedTo` has made for it. */
export const SCOPED_ENDPOINT: InjectionToken<unknown> = /* @__PURE__ */ new InjectionToken(
  'SCOPED_ENDPOINT',
);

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
  readonly #endpoint: Endpoint<T>;

  /** The store, with pending writes laid over it. Its entities are shared and frozen. */
  readonly entities: Signal<readonly T[]> = computed(
    () => entitiesOf(rowsOfEntities(this.#endpoint)),
    { equal: haveSameItems },
  );

  /** Where the latest read's data came from. Before the first read, it describes the cache. */
  readonly status: Signal<CacheStatus> = computed(() => readerOf(this.#endpoint).status());

  /** Must be called in an injection context. */
  constructor(options: CachedHttpServiceOptions<T>) {
    if (typeof ngDevMode === 'undefined' || ngDevMode) assertInInjectionContext(CachedHttpService);
    const scoped = inject(SCOPED_ENDPOINT, { optional: true }) as Endpoint<T> | null;
    this.#endpoint = scoped ?? createEndpoint(options);
    registerEndpoint(this, this.#endpoint);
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
    return this.#read(() => listRead(this.#endpoint, options?.params));
  }

  /** `GET url/id`. If the server has no such entity, it is evicted and the result is null. */
  getById(id: EntityId): Observable<T | null> {
    return this.#read(() => entityRead(this.#endpoint, id)).pipe(map(([entity]) => entity ?? null));
  }

  /** `POST url`. While the write is queued, an entity that had no id has a temporary one. */
  add(draft: Draft<T>): Observable<T> {
    return this.#write({ method: 'POST', body: draft });
  }

  /** `PUT url/id`. */
  update(entity: T): Observable<T> {
    return this.#write({ method: 'PUT', body: entity });
  }

  /** `PATCH url/id`, with only the changes as its body. */
  patch(id: EntityId, changes: Partial<T>): Observable<T> {
    return this.#write({ method: 'PATCH', id, body: changes });
  }

  /** `DELETE url/id`. An entity that is already gone is no error. */
  remove(id: EntityId): Observable<void> {
    return this.#write({ method: 'DELETE', id }).pipe(map(() => undefined));
  }

  #read(describeRead: () => Read): Observable<T[]> {
    const { collection, zone } = this.#endpoint;
    return readThrough(this.#endpoint, describeRead).pipe(
      map(({ rows }) => rows.map((row) => collection.store.decoder.copy(row))),
      inCallersZone(zone),
    );
  }

  #write(call: WriteCall): Observable<T> {
    const { collection, queue, writeOrder, zone } = this.#endpoint;
    const start = (): Observable<T> => {
      const write = describeWrite(this.#endpoint, call);
      return queue ? queue.write(write) : sendWrite(collection, write);
    };
    return writeOrder.whenOpen(collection.store, start).pipe(inCallersZone(zone));
  }
}
