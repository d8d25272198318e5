import { HttpParams } from '@angular/common/http';
import { untracked } from '@angular/core';
import { defer, finalize, map, Observable, of, share } from 'rxjs';
import { StoredRow as EntityRow } from '../store/stored-row';
import { RowsById as Rows } from '../store/stored-row';
import { messageOf, StorageError } from '../storage/storage-error';
import { Answer } from './answer';
import { valueAt } from './entity-write';
import { fetchOfEntity } from './fetch-log';
import { fingerprint } from './fingerprint';
import { Flight } from './flights';
import { itemUrl } from './item-url';
import { Resource } from './resource';
import { CacheStatus, ResponseCache } from './response-cache';

/** A read of one entity, of a query, or with neither, of the whole list. */
export interface Read {
  readonly id?: string;
  readonly params?: HttpParams;
}

/** The rows that answer a read. Without `ids`, it is all of them. */
interface Result<T> {
  readonly rows: Rows<T>;
  readonly ids?: readonly string[];
  readonly status: CacheStatus;
}

/** Asks the server, caches its answer, and emits the rows. In an outage it emits the cache. */
export function readThrough<T extends object>(
  resource: Resource<T>,
  asked: Read,
): Observable<EntityRow<T>[]> {
  return untracked(() => {
    const cache = resource.cache();
    const { read, url } = withRealIds(resource, asked);
    const key = cache.prefix + requestOf(read);
    const joined = resource.joinable.get(key) as Observable<EntityRow<T>[]> | undefined;
    if (joined) return joined;

    const shared: Observable<EntityRow<T>[]> = defer(() => {
      const { id, params } = read;
      const seen = cache.rows(id ? [id] : undefined);
      const flight = cache.depart(new Map(id ? [[id, seen.get(id)]] : [...seen]));
      const leave = (): void => {
        if (resource.joinable.get(key) === shared) resource.joinable.delete(key);
      };
      // Only the queue can answer for a temporary id, which says nothing about the cache.
      if (!url && id) flight.silent = true;
      // The server knows nothing yet of an entity that still has its temporary id.
      const unknown: Answer = { verdict: 'outage', status: 0, error: null };
      return (url ? resource.send({ method: 'GET', url, params }) : of(unknown)).pipe(
        map((answer) => {
          leave();
          return untracked(() => finish(resource, cache, flight, read, answer));
        }),
        finalize(() => {
          leave();
          cache.flights.delete(flight);
        }),
      );
    }).pipe(share());
    resource.joinable.set(key, shared);
    return shared;
  });
}

/** What the cache has for a read, and how old that is. */
export function fromCache<T extends object>(
  cache: ResponseCache<T>,
  read: Read,
  error: unknown = null,
): Result<T> {
  const [request, { id }] = [requestOf(read), read];
  const rows = cache.rows(id ? [id] : undefined);
  const fetches = cache.isCurrent ? cache.fetches() : [];
  const fetch = id ? fetchOfEntity(fetches, id) : fetches.find((old) => old.request === request);
  const ids = id ? [id] : request ? (fetch?.ids ?? []) : undefined;
  // With no rows, only an answer that was itself empty counts as cached.
  const found = ids ? ids.some((id) => rows.has(id)) : rows.size;
  const known = found || (!id && fetch?.ids?.length === 0);
  const fetchedAt = (known && fetch?.fetchedAt) || null;
  return { rows, ids, status: { source: known ? 'cache' : 'none', fetchedAt, error } };
}

function finish<T extends object>(
  resource: Resource<T>,
  cache: ResponseCache<T>,
  flight: Flight<T>,
  read: Read,
  answer: Answer,
): EntityRow<T>[] {
  const { verdict, error } = answer;
  const setStatus = (status: CacheStatus): void => {
    if (flight.silent) return;
    for (const older of cache.flights) {
      if (older === flight) break;
      older.silent = true;
    }
    cache.status.set(status);
  };
  let result: Result<T>;
  if (verdict === 'ok' || (verdict === 'missing' && read.id)) {
    result = fromServer(resource, cache, flight, read, answer);
  } else if (verdict === 'outage') {
    result = fromCache(cache, read, error);
  } else {
    setStatus({ ...(cache.status() ?? fromCache(cache, {}).status), error });
    throw error;
  }
  setStatus(result.status);
  const { rows, ids } = result;
  const visible = resource.visible(cache, rows, read.id && ids?.[0]);
  return ids ? ids.flatMap((id) => visible.get(id) ?? []) : [...visible.values()];
}

function fromServer<T extends object>(
  { collection: { decoder }, options, queue }: Resource<T>,
  cache: ResponseCache<T>,
  flight: Flight<T>,
  read: Read,
  { verdict, body, error, etag }: Answer,
): Result<T> {
  const request = requestOf(read);
  let fresh: Rows<T> = new Map();
  try {
    if (verdict === 'ok') {
      if (error) throw error;
      const data = read.id ? [valueAt(body, options.itemPath)] : valueAt(body, options.listPath);
      if (!Array.isArray(data)) throw new Error('the entities must be an array');
      fresh = new Map(data.map((item) => decoder.accept(item)).map((row) => [row.id, row]));
    }
  } catch (cause) {
    const problem = `the response is not the expected JSON (${messageOf(cause)})`;
    return fromCache(cache, read, new StorageError('invalid', options.url, problem, { cause }));
  }

  const ids = read.id && !fresh.size ? [read.id] : [...fresh.keys()];
  const before = request ? [] : [...cache.rows([]).keys()];
  const [news, saved] = cache.store(
    flight,
    new Map(ids.map((id) => [id, fresh.get(id)])),
    !request,
  );
  const fetchedAt = Date.now();
  if (saved) {
    const logged = request || !ids.length ? ids : undefined;
    const hash = fingerprint(fresh.values(), decoder);
    cache.log({ request, askedAt: flight.askedAt, fetchedAt, ids: logged, hash });
    for (const id of before) if (!news.has(id)) queue?.noteEtag(cache.prefix ?? '', id);
  }
  if (read.id) news.forEach((row, id) => queue?.noteEtag(cache.prefix ?? '', id, row, etag));

  if (flight.dropped) fresh = new Map();
  let rows = cache.isCurrent && !flight.dropped ? cache.rows(request ? ids : []) : fresh;
  // An entity can exist without being in a newer list.
  if (flight.outdated && request) {
    rows = new Map([...[...fresh].filter(([id]) => !flight.overtaken.has(id)), ...rows]);
  }
  const status = { source: 'network', fetchedAt, error: null } as const;
  return { rows, ids: request ? ids : undefined, status };
}

/** Names a read in the log. The order of different parameters makes no difference. */
function requestOf({ id, params }: Read): string {
  const query = new URLSearchParams(params?.toString());
  query.sort();
  return id ? `/${id}` : `${query}` && `?${query}`;
}

/** The read with real ids, and its URL. There is no URL while it needs an id that is temporary. */
function withRealIds<T extends object>(
  { options, queue }: Resource<T>,
  { id, params }: Read,
): { read: Read; url?: string } {
  const given = [options.url, id ?? '', `?${params ?? ''}`];
  const [url, realId, query] = given.map((text) => (queue ? queue.resolve(text) : text));
  if (!url || realId === undefined || !query) return { read: { id, params } };
  const realParams = query === given[2] ? params : new HttpParams({ fromString: query.slice(1) });
  return { read: { id: id && realId, params: realParams }, url: id ? itemUrl(url, realId) : url };
}
