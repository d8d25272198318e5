import { HttpResponse } from '@angular/common/http';
import { untracked } from '@angular/core';
import { concatMap, defer, finalize, map, Observable, of, switchMap } from 'rxjs';
import { RowsById, StoredRow } from '../../store/stored-row';
import { strongEtag } from '../answers/acceptance';
import { headerOf } from '../answers/answer';
import { ReadInFlight } from '../cache/requests-in-flight';
import { ResponseCache } from '../cache/response-cache';
import { Endpoint, ownerOf, realUrlsOf, visibleRow } from '../endpoint';
import { findRead } from '../log/read-log';
import { ReadHistory } from '../network/browser-cache/http-cache';
import { ApiRequest, describeRequest } from '../network/request';
import { applyResponse, ReadResponse } from '../rows/apply-response';
import { askServer, Question, Reply, Slow } from './ask-server';
import {
  cachedResult,
  CacheStatus,
  rowsOfQuery,
  statusOf,
  syncedList,
} from '../rows/cached-result';
import { decodeItem, decodeList } from '../rows/decode-response';
import { ReadData } from './judge-read';
import { FIRST_PAGE, needsTempId, Read, urlOfRead } from './read';

export interface RowsAndStatus<T> {
  /** The rows as the user sees them, with pending writes. */
  readonly rows: readonly StoredRow<T>[];
  readonly status: CacheStatus;
}

export interface AnsweredRead<T> extends RowsAndStatus<T> {
  /** `'local'`: no request was made, since the read needs an id that is still temporary. */
  readonly kind: 'answered' | 'local';
  readonly response?: HttpResponse<unknown>;
  /** The rows as the server sent them. */
  readonly received?: RowsById<T>;
  /** True for a query that the server may have answered before it got the queued writes. */
  readonly missesWrites?: boolean;
}

/** The server gave nothing usable, or is `'slow'` to, so the rows are the cache's. */
export interface UnansweredRead<T> extends RowsAndStatus<T> {
  readonly kind: 'outage' | 'unusable' | 'slow';
  readonly error: unknown;
}

export type ReadOutcome<T> = AnsweredRead<T> | UnansweredRead<T>;

/** How a read is sent. */
export interface SendOptions {
  readonly isBackground?: boolean;
  /** True for one of a resource's several pages. */
  readonly isPage?: boolean;
}

/** Asks the server, and caches its answer. It errors if the server refuses. */
export function sendRead<T extends object>(
  endpoint: Endpoint<T>,
  cache: ResponseCache<T>,
  read: Read,
  options: SendOptions = {},
): Observable<ReadOutcome<T>> {
  const { collection } = endpoint;
  const start = (): Observable<ReadOutcome<T>> => {
    if (needsTempId(endpoint, read)) {
      return of({ ...fromCache(endpoint, cache, read, null), kind: 'local' });
    }
    const inFlight = cache.inFlight.startRead(ownerOf(endpoint).url, rowsSeenBy(cache, read));
    cache.forgetReadsIfEmptied();
    const question: Question<Decoded<T>> = {
      request: requestOf(endpoint, cache, read, options),
      urls: realUrlsOf(endpoint),
      isPage: options.isPage,
      decode: (data) => decode(endpoint, read, data),
    };
    const wereWritesWaiting = hasWaitingWrites(endpoint);
    const withWrites = (outcome: ReadOutcome<T>): ReadOutcome<T> => {
      if (outcome.kind !== 'answered' || read.kind !== 'query') return outcome;
      return { ...outcome, missesWrites: wereWritesWaiting || hasWaitingWrites(endpoint) };
    };
    return askServer(collection, question, historyOf(endpoint, cache, read)).pipe(
      concatMap((reply) => untracked(() => finish(endpoint, cache, read, inFlight, reply))),
      map(withWrites),
      finalize(() => cache.inFlight.finish(inFlight)),
    );
  };
  // A store that is still opening must not be taken for an empty one.
  return defer(() => collection.store.whenOpen()).pipe(switchMap(() => untracked(start)));
}

function hasWaitingWrites<T extends object>({ queue }: Endpoint<T>): boolean {
  return untracked(() => !!queue?.hasWaitingWrites());
}

function rowsSeenBy<T>(
  cache: ResponseCache<T>,
  read: Read,
): ReadonlyMap<string, StoredRow<T> | undefined> {
  if (read.kind === 'entity') return new Map([[read.id, cache.row(read.id)]]);
  cache.store.refresh();
  return cache.rows();
}

function requestOf<T extends object>(
  endpoint: Endpoint<T>,
  { namespace, store }: ResponseCache<T>,
  read: Read,
  { isBackground }: SendOptions,
): ApiRequest {
  return describeRequest(endpoint.collection.options, {
    method: 'GET',
    url: urlOfRead(endpoint, read),
    params: read.kind === 'query' ? read.params : undefined,
    isBackground,
    // An interceptor may repeat the request with the next user's token.
    mayLeave: () => namespace === null || namespace === store.namespace(),
  });
}

function historyOf<T extends object>(
  endpoint: Endpoint<T>,
  { namespace, logs }: ResponseCache<T>,
  read: Read,
): ReadHistory {
  const { url } = ownerOf(endpoint);
  const writeTimes = [...logs.all().values()].flatMap((log) => log.writtenAt ?? []);
  if (endpoint.queue?.hasUnappliedWrites()) writeTimes.push(Infinity);
  return {
    url,
    namespace,
    cachedAt: cachedAtOf(endpoint, read),
    lastReadAt: findRead(logs.get(url), read)?.askedAt ?? 0,
    writtenAt: writeTimes.length > 0 ? Math.max(...writeTimes) : undefined,
  };
}

function cachedAtOf<T extends object>(endpoint: Endpoint<T>, read: Read): number | undefined {
  const { isKnown, logged } = cachedResult(endpoint, read);
  if (!isKnown || logged) return logged?.askedAt;
  // The rows came by other reads, or by none.
  const { reads } = endpoint.collection.cache().logs.get(ownerOf(endpoint).url);
  return reads.at(-1)?.askedAt ?? 0;
}

type Decoded<T> = Omit<ReadResponse<T>, 'owner' | 'fetchedAt'>;

function decode<T extends object>(
  { collection }: Endpoint<T>,
  read: Read,
  { answer, body, isComplete }: ReadData,
): Decoded<T> {
  if (read.kind === 'entity') {
    const etag = headerOf(answer, 'ETag');
    return { request: read, ...decodeItem(collection, body, etag), etag: strongEtag(etag) };
  }
  const isPartOfList = read.kind === 'list' && !isComplete;
  return { request: isPartOfList ? FIRST_PAGE : read, ...decodeList(collection, body) };
}

function finish<T extends object>(
  endpoint: Endpoint<T>,
  cache: ResponseCache<T>,
  read: Read,
  inFlight: ReadInFlight<T>,
  reply: Reply<Decoded<T>> | Slow,
): Observable<ReadOutcome<T>> {
  const { collection, isScoped } = endpoint;
  if (reply.kind === 'refused') throw reply.error;
  if (reply.kind === 'missing' && read.kind !== 'entity') throw reply.error;
  if (reply.kind === 'unusable') collection.report(reply.error);
  if (reply.kind !== 'data' && reply.kind !== 'missing') {
    return of({ ...reply, ...fromCache(endpoint, cache, read, reply.error) });
  }

  const data = reply.kind === 'data' ? reply : undefined;
  const response: ReadResponse<T> = {
    ...(data?.value ?? { request: read, rows: new Map(), derivesIds: false }),
    owner: { url: inFlight.url, isScoped },
    fetchedAt: Date.now(),
  };
  return applyResponse(collection, cache, inFlight, response).pipe(
    map(() => ({
      kind: 'answered',
      rows: rowsAfter(endpoint, cache, read, inFlight, response),
      status: { source: 'network', fetchedAt: response.fetchedAt, error: null },
      received: response.rows,
      response: data?.answer.original as HttpResponse<unknown> | undefined,
    })),
  );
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

export function fromCache<T extends object>(
  endpoint: Endpoint<T>,
  cache: ResponseCache<T>,
  read: Read,
  error: unknown,
): RowsAndStatus<T> {
  if (!cache.isCurrent()) return { rows: [], status: { source: 'none', fetchedAt: null, error } };
  if (read.kind !== 'entity') cache.store.refresh();
  const isBareList = read.kind === 'query' && read.query === '';
  const cached = (isBareList && syncedList(endpoint)) || cachedResult(endpoint, read);
  return { rows: cached.rows, status: statusOf(cached, error) };
}
