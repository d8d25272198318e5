import { HttpResponse } from '@angular/common/http';
import { untracked } from '@angular/core';
import { defer, finalize, map, Observable, of, switchMap } from 'rxjs';
import { StorageError } from '../../storage/storage-error';
import { StoredRow } from '../../store/stored-row';
import { strongEtag } from '../answers/acceptance';
import { Answer, headerOf } from '../answers/answer';
import { ReadInFlight } from '../cache/requests-in-flight';
import { ResponseCache } from '../cache/response-cache';
import { Endpoint, ownerOf, realUrlsOf, visibleRow } from '../endpoint';
import { findRead } from '../log/read-log';
import { describeRequest } from '../network/request';
import { applyResponse, ReadResponse } from './apply-response';
import { cachedResult, CacheStatus, rowsOfQuery, statusOf } from './cached-result';
import { decodeItem, decodeList } from './decode-response';
import { judgeRead, ReadVerdict } from './judge-read';
import { FIRST_PAGE, needsTempId, Read, urlOfRead } from './read';

/** How a read ended. */
export type ReadOutcome<T> = {
  /** The rows as the user sees them, with pending writes. */
  readonly rows: readonly StoredRow<T>[];
  readonly status: CacheStatus;
} & (
  | { readonly kind: 'answered'; readonly response?: HttpResponse<unknown> }
  /** The server gave nothing usable, so the rows are the cache's. */
  | { readonly kind: 'outage' }
  /** No request was made, since the read needs an id that is still temporary. */
  | { readonly kind: 'local' }
);

/** Asks the server, and caches its answer. It errors if the server refuses. */
export function sendRead<T extends object>(
  endpoint: Endpoint<T>,
  cache: ResponseCache<T>,
  read: Read,
): Observable<ReadOutcome<T>> {
  const { store } = endpoint.collection;
  const start = (): Observable<ReadOutcome<T>> => {
    if (needsTempId(endpoint, read)) {
      return of({ ...fromCache(endpoint, cache, read, null), kind: 'local' });
    }
    const inFlight = cache.inFlight.startRead(ownerOf(endpoint).url, rowsSeenBy(cache, read));
    cache.forgetReadsIfEmptied();
    const url = urlOfRead(endpoint, read);
    const urls = realUrlsOf(endpoint);
    return request(endpoint, cache, read).pipe(
      map((answer) => judgeRead(urls, url, answer)),
      switchMap((verdict) => untracked(() => finish(endpoint, cache, read, inFlight, verdict))),
      finalize(() => cache.inFlight.finish(inFlight)),
    );
  };
  // A store that is still opening must not be taken for an empty one.
  return defer(() => store.whenOpen()).pipe(switchMap(() => untracked(start)));
}

function rowsSeenBy<T>(
  cache: ResponseCache<T>,
  read: Read,
): ReadonlyMap<string, StoredRow<T> | undefined> {
  if (read.kind === 'entity') return new Map([[read.id, cache.row(read.id)]]);
  cache.store.refresh();
  return cache.rows();
}

function request<T extends object>(
  endpoint: Endpoint<T>,
  cache: ResponseCache<T>,
  read: Read,
): Observable<Answer> {
  const { http, httpCache, options, store } = endpoint.collection;
  const { namespace, logs } = cache;
  const { url } = ownerOf(endpoint);
  const writeTimes = [...logs.all().values()].flatMap((log) => log.writtenAt ?? []);
  if (endpoint.queue?.hasUnappliedWrites()) writeTimes.push(Infinity);

  return httpCache.get(
    http,
    describeRequest(options, {
      method: 'GET',
      url: urlOfRead(endpoint, read),
      params: read.kind === 'query' ? read.params : undefined,
      // An interceptor may repeat the request with the next user's token.
      mayLeave: () => namespace === null || namespace === store.namespace(),
    }),
    {
      url,
      namespace,
      lastReadAt: findRead(logs.get(url), read)?.askedAt ?? 0,
      writtenAt: writeTimes.length > 0 ? Math.max(...writeTimes) : undefined,
    },
  );
}

function finish<T extends object>(
  endpoint: Endpoint<T>,
  cache: ResponseCache<T>,
  read: Read,
  inFlight: ReadInFlight<T>,
  verdict: ReadVerdict,
): Observable<ReadOutcome<T>> {
  const { collection } = endpoint;
  const serveCache = (error: unknown): Observable<ReadOutcome<T>> =>
    of({ ...fromCache(endpoint, cache, read, error), kind: 'outage' });

  if (verdict.kind === 'refused') throw verdict.error;
  if (verdict.kind === 'missing' && read.kind !== 'entity') throw verdict.error;
  if (verdict.kind === 'outage') return serveCache(verdict.error);

  let response: ReadResponse<T>;
  try {
    if (verdict.kind === 'unusable') throw verdict.error;
    response = toResponse(endpoint, read, inFlight.url, verdict);
  } catch (error) {
    collection.report(error as StorageError);
    return serveCache(error);
  }

  if (verdict.kind === 'data') collection.network.noteSuccess();
  const original = verdict.kind === 'data' ? verdict.answer.original : undefined;
  return applyResponse(collection, cache, inFlight, response).pipe(
    map(() => ({
      kind: 'answered',
      rows: rowsAfter(endpoint, cache, read, inFlight, response),
      status: { source: 'network', fetchedAt: response.fetchedAt, error: null },
      response: original as HttpResponse<unknown> | undefined,
    })),
  );
}

function toResponse<T extends object>(
  { collection, isScoped }: Endpoint<T>,
  read: Read,
  url: string,
  verdict: ReadVerdict & { kind: 'data' | 'missing' },
): ReadResponse<T> {
  const known = { request: read, owner: { url, isScoped }, fetchedAt: Date.now() };
  if (verdict.kind === 'missing') return { ...known, rows: new Map(), derivesIds: false };

  if (read.kind === 'entity') {
    const etag = headerOf(verdict.answer, 'ETag');
    return { ...known, ...decodeItem(collection, verdict.body, etag), etag: strongEtag(etag) };
  }
  const isPartOfList = read.kind === 'list' && !verdict.isComplete;
  const request = isPartOfList ? FIRST_PAGE : read;
  return { ...known, request, ...decodeList(collection, verdict.body) };
}

/** The rows that answer a read once its response is applied. */
function rowsAfter<T extends object>(
  endpoint: Endpoint<T>,
  cache: ResponseCache<T>,
  read: Read,
  inFlight: ReadInFlight<T>,
  { request, rows }: ReadResponse<T>,
): readonly StoredRow<T>[] {
  if (cache.isDropped()) return [];
  if (!cache.isCurrent()) return [...rows.values()];
  if (request.kind === 'list') return cachedResult(endpoint, read).rows;

  const ids = request.kind === 'entity' && rows.size === 0 ? [request.id] : [...rows.keys()];
  if (request.kind === 'query' && !inFlight.isOutdated) return rowsOfQuery(endpoint, read, ids);
  return ids.flatMap((id) => {
    // An entity can exist without being in a newer list.
    const isUnlisted = inFlight.isOutdated && !cache.row(id) && !inFlight.overtaken.has(id);
    if (!isUnlisted) return visibleRow(endpoint, id) ?? [];
    return (endpoint.queue ? endpoint.queue.overlayRow(id, rows.get(id)) : rows.get(id)) ?? [];
  });
}

function fromCache<T extends object>(
  endpoint: Endpoint<T>,
  cache: ResponseCache<T>,
  read: Read,
  error: unknown,
): Pick<ReadOutcome<T>, 'rows' | 'status'> {
  if (!cache.isCurrent()) return { rows: [], status: { source: 'none', fetchedAt: null, error } };
  if (read.kind !== 'entity') cache.store.refresh();
  const cached = cachedResult(endpoint, read);
  return { rows: cached.rows, status: statusOf(cached, error) };
}
