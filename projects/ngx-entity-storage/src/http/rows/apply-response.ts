import { map, Observable } from 'rxjs';
import { ChangesById, RowDecoder, RowsById, StoredRow } from '../../store/stored-row';
import { ReadInFlight } from '../cache/requests-in-flight';
import { CacheUpdate, ResponseCache, SaveResult } from '../cache/response-cache';
import { toRecord, withRead } from '../log/edit-log';
import { fingerprint } from '../log/fingerprint';
import { evictableRowsIn, Owner, ownsWholeStore, replaceableIds } from '../log/ownership';
import { LoggedRead, LoggedRequest, ReadLog, RowFingerprints } from '../log/read-log';
import { RemoteCollection } from '../remote-collection';
import { DecodedRows } from './decode-response';
import { mergeSummary } from './merge-summary';
import { FIRST_PAGE } from '../reads/read';

/** A usable answer to a read. */
export interface ReadResponse<T> extends DecodedRows<T> {
  /** What it answers. A part of a list counts as a query. */
  readonly request: LoggedRequest;
  readonly owner: Owner;
  readonly fetchedAt: number;
  /** The strong `ETag` of an entity that was read by id. */
  readonly etag?: string;
}

/** Stores a response's rows, and logs the read. */
export function applyResponse<T extends object>(
  collection: RemoteCollection<T>,
  cache: ResponseCache<T>,
  inFlight: ReadInFlight<T>,
  received: ReadResponse<T>,
): Observable<SaveResult<T>> {
  return cache.inTurn(() => {
    // Only a pass knows where a synced list ends, so any other answer is taken for a part of it.
    const isPart = received.request.kind === 'list' && !!cache.logs.get(received.owner.url).sync;
    const response = isPart ? { ...received, request: FIRST_PAGE } : received;
    const target = targetOf(cache, response);
    // What the rows were before the write, which the store only tells its plan.
    let evictableIds: string[] = [];
    let replacedIds: string[] = [];
    const changesFor = (current: RowsById<T>): ChangesById<T> => {
      evictableIds = idsOfEvictableRows(cache, response, current);
      replacedIds = target.extent === 'store' ? [...current.keys()] : [];
      return changesOf(collection, response, target.ids, current);
    };

    return cache.save(inFlight, { ...target, changesFor }).pipe(
      map((result) => {
        if (result.kind === 'ignored') return result;
        const { changes } = result;
        const read: LoggedRead = {
          ...response.request,
          askedAt: inFlight.askedAt,
          fetchedAt: response.fetchedAt,
          ids: idsToLog(response, target),
          hash: fingerprint(response.rows.values(), cache.store.decoder),
          evictableRows: fingerprintsOf(cache.store.decoder, evictableIds, changes, response.rows),
          expires: firstExpiry(cache, response),
          isUnsaved: result.kind === 'in-memory' || undefined,
        };
        logRead(cache, response, read);
        updateEtags(collection, cache, response, changes, replacedIds);
        return result;
      }),
    );
  });
}

type Target<T> = Omit<CacheUpdate<T>, 'changesFor'>;

/** The rows that a response speaks for: its own, and those whose absence means they are gone. */
function targetOf<T>(
  cache: ResponseCache<T>,
  { request, owner, rows }: ReadResponse<T>,
): Target<T> {
  const { url } = owner;
  const ids = [...rows.keys()];
  if (request.kind === 'query') return { url, extent: 'rows', ids };
  if (request.kind === 'entity')
    return { url, extent: 'rows', ids: rows.size ? ids : [request.id] };

  const logs = cache.logs.all();
  if (ownsWholeStore(owner, logs)) return { url, extent: 'store', ids };
  const replaced = replaceableIds(owner, logs, cache.rows());
  return { url, extent: 'list', ids: [...new Set([...ids, ...replaced])] };
}

function changesOf<T extends object>(
  collection: RemoteCollection<T>,
  { request, rows }: ReadResponse<T>,
  ids: readonly string[],
  current: RowsById<T>,
): ChangesById<T> {
  const areSummaries = collection.options.mergeLists && request.kind !== 'entity';
  const changes = new Map<string, StoredRow<T> | undefined>();
  for (const id of ids) {
    const row = rows.get(id);
    const cached = areSummaries ? current.get(id) : undefined;
    changes.set(id, row && cached ? mergeSummary(collection, cached, row) : row);
  }
  return changes;
}

/** The ids of the rows that only queries and reads by id have brought, this one included. */
function idsOfEvictableRows<T>(
  cache: ResponseCache<T>,
  { request, rows }: ReadResponse<T>,
  current: RowsById<T>,
): string[] {
  if (request.kind === 'list') return [];
  const pages = evictableRowsIn(cache.logs.all());
  return [...rows.keys()].filter((id) => {
    const cached = current.get(id);
    if (!cached) return true;
    const hash = fingerprint([cached], cache.store.decoder);
    return pages.some((page) => page[id] === hash);
  });
}

function fingerprintsOf<T>(
  decoder: RowDecoder<T>,
  ids: readonly string[],
  changes: ChangesById<T>,
  received: RowsById<T>,
): RowFingerprints | undefined {
  const rows = ids.flatMap((id) => changes.get(id) ?? received.get(id) ?? []);
  return toRecord(rows.map((row) => [row.id, fingerprint([row], decoder)]));
}

function idsToLog<T>({ request, rows }: ReadResponse<T>, target: Target<T>): string[] | undefined {
  if (request.kind === 'entity') return [...target.ids];
  // A list that is the whole store needs no second copy of its ids.
  return target.extent === 'store' && rows.size > 0 ? undefined : [...rows.keys()];
}

function firstExpiry<T>(
  cache: ResponseCache<T>,
  { request, rows }: ReadResponse<T>,
): number | undefined {
  if (request.kind !== 'query') return undefined;
  const stored = cache.rows();
  let first = Infinity;
  for (const [id, row] of rows)
    first = Math.min(first, (stored.get(id) ?? row).expires ?? Infinity);
  return first < Infinity ? first : undefined;
}

function logRead<T>(cache: ResponseCache<T>, response: ReadResponse<T>, read: LoggedRead): void {
  const { owner, rows, derivesIds } = response;
  const addRead = (log: ReadLog): ReadLog => ({
    ...withRead(log, read),
    derivesIds: derivesIds || log.derivesIds,
  });
  if (read.isUnsaved) {
    cache.logs.keepInMemory(owner.url, addRead(cache.logs.get(owner.url)));
    return;
  }

  if (read.kind === 'list') {
    cache.keepRows((id) => rows.has(id) || !cache.rows().has(id));
  }
  cache.editLog(owner.url, addRead);
}

function updateEtags<T extends object>(
  { etags }: RemoteCollection<T>,
  { namespace }: ResponseCache<T>,
  { request, etag }: ReadResponse<T>,
  changes: ChangesById<T>,
  replacedIds: readonly string[],
): void {
  if (!etags || namespace === null) return;
  for (const id of replacedIds) if (!changes.has(id)) etags.set(namespace, id);
  for (const [id, row] of changes) {
    if (!row || request.kind === 'entity') etags.set(namespace, id, row, etag);
  }
}
