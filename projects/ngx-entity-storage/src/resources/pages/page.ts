import { HttpParams, HttpResponse } from '@angular/common/http';
import { Endpoint, ownerOf } from '../../http/endpoint';
import { withReadChanged } from '../../http/log/edit-log';
import { findRead, LoggedRead, nameOf } from '../../http/log/read-log';
import { cachedResult } from '../../http/rows/cached-result';
import { itemsOfList } from '../../http/rows/decode-response';
import { entitiesOf, haveSameItems } from '../../http/rows/entities-of';
import { NextPage, nextPageParams } from '../../http/reads/next-page';
import { QueryRead, queryRead } from '../../http/reads/read';
import { AnsweredRead } from '../../http/reads/send-read';
import { StorageError } from '../../storage/storage-error';
import { StoredRow } from '../../store/stored-row';
import { followRows } from '../rows/follow-rows';
import { logMeta } from '../rows/log-meta';

/** A list that comes in pages. */
export interface PagedList<T extends object> {
  readonly endpoint: Endpoint<T>;
  readonly first: QueryRead;
  readonly next: NextPage<T>;
  readonly meta?: (response: HttpResponse<unknown>) => unknown;
}

/** One answer. It keeps its ids when the same page is read again, so that all can swap at once. */
export interface Page<T> {
  readonly read: QueryRead;
  readonly ids: readonly string[];
  readonly rows: readonly StoredRow<T>[];
  /** How many raw rows the server sent, with skipped ones, as an offset has to count them. */
  readonly itemCount?: number;
  readonly askedAt: number;
  readonly fetchedAt: number;
  readonly hash?: string;
  readonly meta?: unknown;
  readonly isCached?: boolean;
  readonly missesWrites?: boolean;
  readonly next?: QueryRead;
  /** Why the page after it is not known. */
  readonly nextError?: unknown;
}

/** The page as it was last read, if the cache still has it. It is tracked. */
export function cachedPage<T extends object>(
  endpoint: Endpoint<T>,
  read: QueryRead,
): Page<T> | undefined {
  const logged = loggedRead(endpoint, read);
  const { rows, isKnown } = cachedResult(endpoint, read);
  if (!logged || !isKnown) return undefined;
  const { ids = [], askedAt, fetchedAt, hash, meta, next: fromString } = logged;
  const next = fromString ? queryRead(endpoint, new HttpParams({ fromString })) : undefined;
  return { read, ids, rows, askedAt, fetchedAt, hash, meta, next, isCached: true };
}

/** The page that the server has sent. What it tells of the next one is cached with it. */
export function answeredPage<T extends object>(
  list: PagedList<T>,
  read: QueryRead,
  { rows, received, response, missesWrites }: AnsweredRead<T>,
  earlier: readonly Page<T>[],
): Page<T> {
  const { endpoint, meta } = list;
  const now = Date.now();
  const {
    askedAt = now,
    fetchedAt = now,
    hash,
  }: Partial<LoggedRead> = loggedRead(endpoint, read) ?? {};
  const page = {
    read,
    ids: [...(received?.keys() ?? [])],
    rows,
    askedAt,
    fetchedAt,
    hash,
    missesWrites,
  };
  if (!response || !received) return page;

  const withMeta = { ...page, meta: meta && logMeta(endpoint, read, () => meta(response)) };
  try {
    const counted = {
      ...withMeta,
      itemCount: itemsOfList(endpoint.collection, response.body).length,
    };
    const next = nextRead(list, [...earlier, counted], response, [...received.values()]);
    const changes = { next: next?.params.toString() };
    const cache = endpoint.collection.cache();
    cache.editLog(ownerOf(endpoint).url, (log) => withReadChanged(log, read, changes));
    return { ...counted, next };
  } catch (nextError) {
    return { ...withMeta, nextError };
  }
}

/** The rows of all pages as they are now, each once. It is tracked. */
export function rowsOfPages<T extends object>(
  endpoint: Endpoint<T>,
  pages: readonly Page<T>[],
): StoredRow<T>[] {
  const rowsById = new Map<string, StoredRow<T>>();
  for (const page of pages) {
    // The log follows a row that gets another id.
    const logged = loggedRead(endpoint, page.read);
    const isSameAnswer = logged?.askedAt === page.askedAt && logged.hash === page.hash;
    const ids = (isSameAnswer && logged.ids) || page.ids;
    for (const row of followRows(endpoint, page.read, page, ids)) rowsById.set(row.id, row);
  }
  return [...rowsById.values()];
}

function nextRead<T extends object>(
  { endpoint, first, next }: PagedList<T>,
  pages: readonly Page<T>[],
  response: HttpResponse<unknown>,
  rows: readonly StoredRow<T>[],
): QueryRead | undefined {
  const [before, last] = [pages.at(-2), pages[pages.length - 1]];
  // Past the end, some servers give the last page again.
  if (before && rows.length > 0 && haveSameItems(before.ids, last.ids)) return undefined;

  const { url } = ownerOf(endpoint);
  const params = nextPageParams(url, first.params, next, {
    response,
    rows: entitiesOf(rows),
    pageNumber: pages.length,
    rowCount: pages.reduce((count, { ids, itemCount = ids.length }) => count + itemCount, 0),
  });
  const read = params && queryRead(endpoint, params);
  if (read && pages.some((page) => nameOf(page.read) === nameOf(read))) {
    throw new StorageError('invalid', url, `next asks again for ${nameOf(read)}`);
  }
  return read;
}

function loggedRead<T extends object>(
  endpoint: Endpoint<T>,
  read: QueryRead,
): LoggedRead | undefined {
  return findRead(endpoint.collection.cache().logs.get(ownerOf(endpoint).url), read);
}
