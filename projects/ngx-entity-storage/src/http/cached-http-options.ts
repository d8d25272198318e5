import { LocalStorageEntityService } from '../entities/local-storage-entity-service';

/**
 * The options of a `CachedHttpService`.
 *
 * @example
 * ```ts
 * const options = { url: '/api/widgets', store: inject(WidgetStore), listPath: 'data' };
 * ```
 */
export interface CachedHttpOptions<T extends object> {
  /** The collection's URL. An entity is at `url/id`. */
  readonly url: string;
  /** Where responses are kept. Its `idKey` and `schema` apply to them. */
  readonly store: LocalStorageEntityService<T>;
  /** Milliseconds that a caller waits at most. The default is 10,000. */
  readonly timeout?: number;
  /** Where the list is in a response: `'data'` unwraps `{ data: [] }`. Dots go deeper. */
  readonly listPath?: string;
  /** Where a single entity is in a response. */
  readonly itemPath?: string;
  /** With the outbox, the type of a temporary id. The default is `'string'`. */
  readonly tempId?: 'string' | 'number';
  /** With the outbox, true sends the `ETag` that a write was based on as `If-Match`. */
  readonly conditional?: boolean;
  /** False sends this service's writes directly, even with the outbox. */
  readonly queue?: boolean;
}

export const DEFAULT_TIMEOUT = 10_000;
