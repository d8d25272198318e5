import { HttpRequest } from '@angular/common/http';
import { StorageError } from '../../storage/storage-error';

/** The options of `offlineReadsInterceptor`. */
export interface OfflineReadsOptions {
  /** Picks the JSON `GET`s to keep. It is required, since an answer may hold a secret. */
  readonly match: (request: HttpRequest<unknown>) => boolean;
  /** Milliseconds after which a copy is given, if there is one. The default is 10,000. */
  readonly timeout?: number;
  /** Milliseconds for which a copy is kept. The default is no limit. */
  readonly ttl?: number;
  /** False keeps the copies outside `withNamespace()`. They go with a 401 and any sign-out. */
  readonly namespaced?: boolean;
  /** How many answers are kept. The default is 200. */
  readonly max?: number;
  /** The response's headers to keep with it, such as `X-Total-Count`. */
  readonly headers?: readonly string[];
}

/** The options with their defaults. */
export type OfflineReadsSettings = Required<OfflineReadsOptions>;

/** Throws `'invalid'`, with the option's name, for the first option that cannot work. */
export function toSettings(options: OfflineReadsOptions): OfflineReadsSettings {
  const refuse = (problem: string): never => {
    throw new StorageError('invalid', 'offlineReadsInterceptor', problem);
  };
  if (typeof options?.match !== 'function') refuse('match must be a function');

  const { timeout = 10_000, ttl = Infinity, namespaced = true, max = 200, headers = [] } = options;
  for (const [name, value] of Object.entries({ timeout, ttl, max })) {
    if (typeof value !== 'number' || !(value > 0)) refuse(`${name} must be above 0`);
  }
  if (max !== Math.floor(max)) refuse('max must be a whole number');
  if (!Array.isArray(headers) || headers.some((name) => typeof name !== 'string')) {
    refuse('headers must be a list of names');
  }
  // JSON has no `Infinity`.
  const finiteMax = Math.min(max, Number.MAX_SAFE_INTEGER);
  return { match: options.match, timeout, ttl, namespaced, max: finiteMax, headers };
}
