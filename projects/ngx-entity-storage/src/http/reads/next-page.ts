import { HttpParams, HttpResponse } from '@angular/common/http';
import { messageOf, StorageError } from '../../storage/storage-error';
import { QueryParams } from './read';

/**
 * Gives the parameters of the page after this one, or a link to it, or nothing after the last.
 * `pageNumber` starts at 1, and `rowCount` is the rows so far, this page's included.
 *
 * @example
 * ```ts
 * const next: NextPage<Part> = ({ rows, rowCount }) => (rows.length ? { offset: rowCount } : null);
 * ```
 */
export type NextPage<T> = (page: {
  response: HttpResponse<unknown>;
  rows: readonly T[];
  pageNumber: number;
  rowCount: number;
}) => QueryParams | string | null | undefined;

/** The parameters that a function of the application has asked for. */
export interface GivenQuery {
  readonly params: HttpParams;
  readonly isLink: boolean;
}

/**
 * The parameters of the page that `next` asks for, laid over `base`, or undefined after the last
 * page. It throws `'invalid'`, with the collection's `url`, if `next` throws or gives no query.
 */
export function nextPageParams<T>(
  url: string,
  base: QueryParams | undefined,
  next: NextPage<T> | undefined,
  page: Parameters<NextPage<T>>[0],
): HttpParams | undefined {
  const given = askForQuery(url, 'next', () => next?.(page));
  return given && layOver(base, given.params);
}

/** Calls the option `name`, and makes parameters of what it gives. */
export function askForQuery(url: string, name: string, ask: () => unknown): GivenQuery | undefined {
  try {
    const given = ask();
    if (!given) return undefined;
    const isLink = typeof given === 'string';
    return { isLink, params: isLink ? paramsOfLink(given) : checkedParams(given) };
  } catch (cause) {
    throw new StorageError('invalid', url, `${name} failed (${messageOf(cause)})`, { cause });
  }
}

/** The parameters of both. Where both have a name, only the values in `over` count. */
export function layOver(base: QueryParams | undefined, over: HttpParams): HttpParams {
  let params = toHttpParams(base);
  for (const name of over.keys()) {
    params = params.delete(name).appendAll({ [name]: over.getAll(name) ?? [] });
  }
  return params;
}

/** A link's host and path are left out, so that no answer can send a token elsewhere. */
export function paramsOfLink(link: string): HttpParams {
  const [withoutFragment] = link.split('#');
  const isBareQuery = /^[^/?]*=/.test(withoutFragment);
  if (!isBareQuery && !withoutFragment.includes('?')) {
    throw new Error(`the link ${JSON.stringify(link)} has no query`);
  }
  const query = isBareQuery ? withoutFragment : withoutFragment.replace(/^[^?]*/, '');

  // Unlike `HttpParams`, this reads a `+` as the space that a server means by it.
  let params = new HttpParams();
  new URLSearchParams(query).forEach((value, name) => (params = params.append(name, value)));
  return params;
}

export function toHttpParams(params: QueryParams | undefined): HttpParams {
  return params instanceof HttpParams ? params : new HttpParams({ fromObject: params });
}

function checkedParams(given: unknown): HttpParams {
  if (given instanceof HttpParams) return given;
  if (Object.getPrototypeOf(given) !== Object.prototype) {
    throw new Error(`it must give parameters, a link or nothing, not ${String(given)}`);
  }
  for (const [name, value] of Object.entries(given as object)) {
    // `HttpParams` would send these as the words "null" and "undefined".
    if (value === null || value === undefined) throw new Error(`its "${name}" is ${value}`);
  }
  return toHttpParams(given as QueryParams);
}
