import { inject } from '@angular/core';
import { of } from 'rxjs';
import { deepFreeze } from '../decoding/json/deep-freeze';
import { applySchema, Schema } from '../decoding/schema';
import { TEMP_IDS } from '../http/urls/temp-ids';
import { CLAIMS } from '../saved/copies/claims';
import { hasExpired } from '../saved/copies/copy';
import { injectAnswerLoader, LoadOutcome } from '../saved/resource/answer-loader';
import { SavedAnswer } from '../saved/resource/saved-answers';
import { StorageError } from '../storage/storage-error';
import { inContextOf } from './live/in-context';
import { LiveResource } from './live/live-resource';
import { ResourceRequest } from './live/resource-state';
import { BaseResourceOptions, CachedResource, ParamsContext } from './resource-api';

type Answered = (LoadOutcome & { kind: 'answered' }) | { readonly kind: 'local' };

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
  url: (context: ParamsContext) => string | undefined,
  options: CachedResourceOptions<T> = {},
): CachedResource<T> {
  return inContextOf(cachedResource, options, () => {
    const requestFor = injectRequestFor(options);
    return new LiveResource((context) => {
      const given = url(context);
      if (given === undefined) return undefined;
      if (typeof given !== 'string' || !given) {
        throw new StorageError('invalid', 'cachedResource', 'the url must be a non-empty string');
      }
      return requestFor(given);
    }, options);
  });
}

function injectRequestFor<T>(
  options: CachedResourceOptions<T>,
): (url: string) => ResourceRequest<Answered, T> {
  const { schema, ttl = Infinity } = options;
  if (typeof ttl !== 'number' || !(ttl > 0)) {
    throw new StorageError('invalid', 'cachedResource', 'ttl must be above 0');
  }
  const loader = injectAnswerLoader(options);
  const claims = inject(CLAIMS);
  const tempIds = inject(TEMP_IDS, { optional: true });
  const valueOf = memoizedValues(schema);
  const lastShown = new WeakMap<Answered, SavedAnswer>();

  const answerToShow = (url: string, answered?: Answered): SavedAnswer | undefined => {
    const saved = loader.answers.get(url);
    if (answered?.kind !== 'answered') {
      // It may have been stored without this resource's ttl.
      return saved && Date.now() < saved.fetchedAt + ttl ? saved : undefined;
    }
    if (saved) lastShown.set(answered, saved);
    // A page does not go blank for an answer that storage has lost without anybody removing it.
    const last = lastShown.get(answered) ?? answered.answer;
    const isOnlyLost = (last.isLost || hasExpired(last.copy)) && !claims.isCleared(answered.claim);
    return saved ?? (isOnlyLost ? last : undefined);
  };

  return (givenUrl) => {
    const url = tempIds?.realUrl(givenUrl) ?? givenUrl;
    return {
      identity: [loader.answers.prefix(), url],
      url,
      load: ({ isBackground }) =>
        // The server knows nothing yet of an entity that still has its temporary id.
        tempIds?.hasTempId(url) ? of({ kind: 'local' }) : loader.load(url, schema, isBackground),
      view: (answered) => {
        const answer = answerToShow(url, answered);
        const value = answer && valueOf(answer);
        return answer && value !== undefined ? { value, fetchedAt: answer.fetchedAt } : undefined;
      },
    };
  };
}

/** Gives each answer's value once, or undefined for one that a newer schema refuses. */
function memoizedValues<T>(schema?: Schema<T>): (answer: SavedAnswer) => T | undefined {
  const values = new WeakMap<object, T | undefined>();
  return ({ content }) => {
    try {
      if (!values.has(content)) values.set(content, deepFreeze(applySchema(schema, content.body)));
    } catch {
      // The server's next answer replaces it.
      values.set(content, undefined);
    }
    return values.get(content);
  };
}
