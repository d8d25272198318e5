import { RowSnapshot } from '../../store/row-snapshot';
import { RowsById, StoredRow } from '../../store/stored-row';
import { hasExpired } from '../cache/requests-in-flight';
import { Endpoint, ownerOf, visibleRow, visibleRows } from '../endpoint';
import { idsInReads, membersOf, ownIds, ownsWholeStore } from '../log/ownership';
import {
  findRead,
  findReadOfEntity,
  idsCreatedSince,
  LoggedRead,
  LoggedRequest,
  ReadLog,
} from '../log/read-log';
import { FIRST_PAGE, Read } from '../reads/read';

/** Where the data of the latest read came from. */
export interface CacheStatus {
  /** `'none'` means that nothing is known, which is not the same as an empty list. */
  readonly source: 'network' | 'cache' | 'none';
  /** When the server gave the data, in milliseconds since 1970. */
  readonly fetchedAt: number | null;
  /** Why the latest read did not get the server's data, or null. */
  readonly error: unknown;
}

/** What the cache has for a read. */
export interface CachedResult<T> {
  /** The rows as the user sees them, with pending writes. */
  readonly rows: readonly StoredRow<T>[];
  /** False if nothing that the server has said answers the read. */
  readonly isKnown: boolean;
  readonly logged: LoggedRead | undefined;
}

/** Answers a read from the current namespace's cache. It is tracked. */
export function cachedResult<T extends object>(endpoint: Endpoint<T>, read: Read): CachedResult<T> {
  if (read.kind === 'list') return cachedList(endpoint);
  const cache = endpoint.collection.cache();
  const log = cache.logs.get(ownerOf(endpoint).url);

  if (read.kind === 'entity') {
    const row = visibleRow(endpoint, read.id);
    const logged = findReadOfEntity(log, read.id);
    return { rows: row ? [row] : [], isKnown: !!cache.row(read.id), logged };
  }

  const logged = findRead(log, read);
  const isFirstPage = read.query === '';
  if (!logged && isFirstPage) return cachedList(endpoint);
  return cachedQuery(endpoint, read, logged);
}

/** The list, if a pass has brought all of it and it is still there. It is tracked. */
export function syncedList<T extends object>(endpoint: Endpoint<T>): CachedResult<T> | undefined {
  const { sync } = endpoint.collection.cache().logs.get(ownerOf(endpoint).url);
  if (!sync?.endedPasses) return undefined;
  const list = storedList(endpoint);
  const isIntact = !hasExpired(sync) && (list.isKnown || sync.storedCount === 0);
  return isIntact ? { ...list, isKnown: true } : undefined;
}

export function statusOf<T>({ isKnown, logged }: CachedResult<T>, error: unknown): CacheStatus {
  if (!isKnown) return { source: 'none', fetchedAt: null, error };
  return { source: 'cache', fetchedAt: logged?.fetchedAt ?? null, error };
}

/** The visible rows of a query. Only the server knows which pending creates match a parameter. */
export function rowsOfQuery<T extends object>(
  endpoint: Endpoint<T>,
  read: LoggedRequest,
  ids: readonly string[],
): StoredRow<T>[] {
  const hasParams = read.kind === 'query' && read.query !== '';
  if (hasParams) return rowsWithIds(endpoint, ids);
  const log = endpoint.collection.cache().logs.get(ownerOf(endpoint).url);
  const askedAt = findRead(log, FIRST_PAGE)?.askedAt ?? Infinity;
  return rowsWithIds(endpoint, [...ids, ...newIdsSince(endpoint, askedAt)]);
}

/** The ids of the entities that were created at this URL since a time, or are still to be. */
export function newIdsSince<T extends object>(endpoint: Endpoint<T>, time: number): string[] {
  const log = endpoint.collection.cache().logs.get(ownerOf(endpoint).url);
  return [...idsCreatedSince(log, time), ...pendingIds(endpoint)];
}

/** The rows that `entities()` shows. It is tracked. */
export function rowsOfEntities<T extends object>(endpoint: Endpoint<T>): readonly StoredRow<T>[] {
  return endpoint.isScoped ? storedList(endpoint).rows : allVisibleRows(endpoint);
}

export function rowsWithIds<T extends object>(
  endpoint: Endpoint<T>,
  ids: readonly string[],
): StoredRow<T>[] {
  const visible = visibleRows(endpoint);
  // Every resource comes this way after every write, and `flatMap` takes several times as long.
  const rows = [...new Set(ids)].map((id) => visible.get(id));
  return rows.filter((row) => row !== undefined);
}

function cachedQuery<T extends object>(
  endpoint: Endpoint<T>,
  query: LoggedRequest,
  logged: LoggedRead | undefined,
): CachedResult<T> {
  const isKnown = !!logged && isWhole(logged, endpoint.collection.cache().rows());
  const ids = isKnown ? (logged.ids ?? []) : [];
  return { rows: rowsOfQuery(endpoint, query, ids), isKnown, logged };
}

/** The whole list. Rows that are known to be only a part of it do not pass for it. */
function cachedList<T extends object>(endpoint: Endpoint<T>): CachedResult<T> {
  const synced = syncedList(endpoint);
  if (synced) return synced;

  const cache = endpoint.collection.cache();
  const log = cache.logs.get(ownerOf(endpoint).url);
  if (isPartlySynced(log)) return cachedQuery(endpoint, FIRST_PAGE, findRead(log, FIRST_PAGE));
  const list = storedList(endpoint);
  if (!hasOnlyDetails(log, list.rows, cache.rows())) return list;
  return {
    rows: rowsWithIds(endpoint, newIdsSince(endpoint, 0)),
    isKnown: false,
    logged: undefined,
  };
}

/** Until a pass has stored a page, a list that was read before it is still whole. */
function isPartlySynced(log: ReadLog): boolean {
  return !!log.sync && (log.sync.storedCount > 0 || !findRead(log, { kind: 'list' }));
}

/** Whether a URL was only ever read by id, and has no stored rows but those and its creates. */
function hasOnlyDetails<T>(
  log: ReadLog,
  rows: readonly StoredRow<T>[],
  stored: RowsById<T>,
): boolean {
  if (log.reads.length === 0 || log.reads.some(({ kind }) => kind !== 'entity')) return false;
  const ids = new Set([
    ...idsInReads(log),
    ...Object.keys({ ...log.orphanedRows, ...log.created }),
  ]);
  return rows.every(({ id }) => ids.has(id) || !stored.has(id));
}

/** What the store has of a URL's list, even if that is only a part of it. It is tracked. */
export function storedList<T extends object>(endpoint: Endpoint<T>): CachedResult<T> {
  const cache = endpoint.collection.cache();
  const owner = ownerOf(endpoint);
  const log = cache.logs.get(owner.url);
  const logged = findRead(log, { kind: 'list' });
  const stored = cache.rows();
  // With no rows, only an answer that was itself empty counts as cached.
  const wasEmpty = logged?.ids?.length === 0;

  if (!owner.isScoped && ownsWholeStore(owner, cache.logs.all())) {
    return { rows: allVisibleRows(endpoint), isKnown: stored.size > 0 || wasEmpty, logged };
  }
  const ids = owner.isScoped
    ? scopedIds(endpoint, logged)
    : ownIds(owner, cache.logs.all(), stored);
  const rows = rowsWithIds(endpoint, [...ids, ...pendingIds(endpoint)]);
  return { rows, isKnown: ids.some((id) => stored.has(id)) || wasEmpty, logged };
}

function scopedIds<T extends object>(endpoint: Endpoint<T>, list?: LoggedRead): string[] {
  const cache = endpoint.collection.cache();
  const owner = ownerOf(endpoint);
  // A service that was not scoped may have read the same URL, and logged no ids.
  const needsOtherLogs = !!list && !list.ids;
  if (needsOtherLogs) return ownIds(owner, cache.logs.all(), cache.rows());
  return [...membersOf(cache.logs.get(owner.url))];
}

function pendingIds<T extends object>(endpoint: Endpoint<T>): readonly string[] {
  return endpoint.queue?.createdIds(ownerOf(endpoint).url) ?? [];
}

/** A page that has lost rows to `ttl` is not whole. One that has lost them to a delete is. */
function isWhole<T>(page: LoggedRead, stored: RowsById<T>): boolean {
  const { ids = [] } = page;
  const isStored = (id: string): boolean => stored.has(id);
  if (hasExpired(page)) return ids.every(isStored);
  return ids.length === 0 || ids.some(isStored);
}

function allVisibleRows<T extends object>(endpoint: Endpoint<T>): readonly StoredRow<T>[] {
  return RowSnapshot.of(visibleRows(endpoint)).list();
}
