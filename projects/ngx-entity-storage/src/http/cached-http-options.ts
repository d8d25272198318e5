import type { LocalStorageEntityService } from '../entities/local-storage-entity-service';
import type { IndexedDbEntityService } from '../indexed-db/indexed-db-entity-service';
import type { EntityId } from '../store/entity-id';
import type { QueryParams } from './reads/read';

/**
 * The options of a `CachedHttpService` whose store is in Web Storage.
 *
 * @example
 * ```ts
 * const options = { url: '/api/widgets', store: inject(WidgetStore), listPath: 'data' };
 * ```
 */
export interface CachedHttpOptions<T extends object> {
  /** The collection's URL. `scopedTo` fills placeholders such as `{projectId}`. */
  readonly url: string;
  /** Where responses are kept. Its `idKey` and `schema` apply to them. */
  readonly store: LocalStorageEntityService<T>;
  /** Milliseconds that a caller waits at most. The default is 10,000. */
  readonly timeout?: number;
  /** An entity's URL, such as `'/api/Projects({id})'`. The default is `url/{id}`. */
  readonly itemUrl?: string;
  /** Fixed headers, such as `Accept`. They are stored with a write, so no credential is allowed. */
  readonly headers?: Readonly<Record<string, string>>;
  /** Where the list is in a response: `'data'` unwraps `{ data: [] }`. Dots go deeper. */
  readonly listPath?: string;
  /** Where a single entity is in a response. */
  readonly itemPath?: string;
  /** The body as the server wants it. It runs when the write is made, and its result is stored. */
  toBody?(body: Partial<NoInfer<T>>, method: 'POST' | 'PUT' | 'PATCH'): unknown;
  /** A row of any response as an entity. Null skips the row. */
  fromRow?(row: unknown): Partial<NoInfer<T>> | null;
  /** The rows of a list response, where `listPath` is not enough. It gets the whole body. */
  fromList?(body: unknown): unknown;
  /** True if the bare list is only a first page, so that no list replaces the collection. */
  readonly paged?: boolean;
  /** True if lists bring summaries, whose fields are merged into the cached rows. */
  readonly mergeLists?: boolean;
  /** The field that holds a row's version, such as Rails's `lock_version`. */
  readonly versionKey?: string;
  /** The field that holds a row's `ETag`, weak or strong, which is sent as `If-Match`. */
  readonly etagKey?: string;
  /** With the outbox, the type of a temporary id. The default is `'string'`. */
  readonly tempId?: 'string' | 'number';
  /** With the outbox, true sends the `ETag` that a write was based on as `If-Match`. */
  readonly conditional?: boolean;
  /** False sends this service's writes directly, even with the outbox. */
  readonly queue?: boolean;
  /** With the outbox, true folds an entity's waiting edits into one write, as autosaves need. */
  readonly coalesce?: boolean;
  /** With `withReadBack()`, false is for an API that cannot read one entity. */
  readonly readBack?: boolean;
  /**
   * With `withReadBack()`, a field that the server keeps, whose value tells a created row. A draft
   * without it gets a UUID.
   */
  readonly clientKey?: string;
  /** The query that finds a row by that value. The default is `{ [clientKey]: value }`. */
  findCreated?(value: EntityId): QueryParams;
}

/**
 * The options of a `CachedHttpService`, with either kind of store.
 *
 * @example
 * ```ts
 * const options = { url: '/api/photos', store: new IndexedDbEntityService({ key: 'photos' }) };
 * ```
 */
export interface CachedHttpServiceOptions<T extends object> extends Omit<
  CachedHttpOptions<T>,
  'store'
> {
  /** Where responses are kept. Its `idKey` and `schema` apply to them. */
  readonly store: LocalStorageEntityService<T> | IndexedDbEntityService<T>;
}
