import { applySchema, Schema } from '../decoding/schema';
import { deepFreeze } from '../decoding/json/deep-freeze';
import { cachedResult } from '../http/reads/cached-result';
import { AnsweredRead } from '../http/reads/send-read';
import { StorageError } from '../storage/storage-error';
import { StoredRow } from '../store/stored-row';
import { followRows } from './rows/follow-rows';
import { LiveResource } from './live/live-resource';
import { BaseResourceOptions, CachedResource } from './resource-api';
import { ResourceRequest } from './live/resource-state';
import { injectResponseStore, loadResponse, StoredResponse } from './response-store';
import { inContextOf } from './live/in-context';

/** The options of `cachedResource`. */
export interface CachedResourceOptions<T> extends BaseResourceOptions {
  /** Checks each answer, and gives the value. An answer that it refuses is not cached. */
  readonly schema?: Schema<T>;
  /** Milliseconds for which an answer is kept. The default is no limit. */
  readonly ttl?: number;
  /** False keeps the answers outside `withNamespace()`, for data that is the same for everybody. */
  readonly namespaced?: boolean;
}

/**
 * Any `GET` that gives JSON, as a resource that also works offline. The last 50 answers are kept.
 * While `url` gives undefined, it is idle.
 *
 * @example
 * ```ts
 * readonly me = cachedResource<User>(() => '/api/me');
 * ```
 */
export function cachedResource<T>(
  url: () => string | undefined,
  options: CachedResourceOptions<T> = {},
): CachedResource<T> {
  return inContextOf(cachedResource, options, () => {
    const endpoint = injectResponseStore(options);
    const valueOf = memoizedValues(options.schema);

    return new LiveResource((): ResourceRequest<AnsweredRead<StoredResponse>, T> | undefined => {
      const given = url();
      if (given === undefined) return undefined;
      if (typeof given !== 'string' || !given) {
        throw new StorageError('invalid', 'cachedResource', 'the url must be a non-empty string');
      }
      const realUrl = endpoint.queue?.realUrl(given) ?? given;
      return {
        identity: [endpoint.collection.store.namespace(), realUrl],
        url: realUrl,
        load: () => loadResponse(endpoint, realUrl, options.schema),
        view: (answered) => {
          const read = { kind: 'entity', id: realUrl } as const;
          const { rows, logged } = cachedResult(endpoint, read);
          const [row] = answered ? followRows(endpoint, read, answered, [realUrl]) : rows;
          const value = row && valueOf(row);
          const fetchedAt = logged?.fetchedAt ?? answered?.status.fetchedAt ?? null;
          return value === undefined ? undefined : { value, fetchedAt };
        },
      };
    });
  });
}

/** Gives each row's value once, or undefined for one that a newer schema refuses. */
function memoizedValues<T>(schema?: Schema<T>): (row: StoredRow<StoredResponse>) => T | undefined {
  const values = new WeakMap<StoredResponse, T | undefined>();
  return ({ value: response }) => {
    try {
      if (!values.has(response))
        values.set(response, deepFreeze(applySchema(schema, response.body)));
    } catch {
      // The server's next answer replaces it.
      values.set(response, undefined);
    }
    return values.get(response);
  };
}
