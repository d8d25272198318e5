import { untracked } from '@angular/core';
import {
  concatMap,
  defer,
  EMPTY,
  filter,
  finalize,
  map,
  Observable,
  takeUntil,
  takeWhile,
} from 'rxjs';
import { ResponseCache } from '../http/cache/response-cache';
import { CachedHttpService } from '../http/cached-http-service';
import { Endpoint, endpointOf, ownerOf } from '../http/endpoint';
import { isRecord } from '../http/json';
import { withNewRows, withReadChanged } from '../http/log/edit-log';
import { ownIds, ownsWholeStore } from '../http/log/ownership';
import { findRead } from '../http/log/read-log';
import { decodeRows } from '../http/rows/decode-response';
import { RemoteCollection } from '../http/remote-collection';
import { STORAGE_EVENTS } from '../storage/notices/storage-events';
import { StorageError } from '../storage/storage-error';
import { EntityId, fieldOf } from '../store/entity-id';
import { ChangesById, StoredRow } from '../store/stored-row';
import { exactId } from './pass/page';
import { storeChanges, StoredChanges } from './store-changes';

/**
 * Stores the changes that a socket or server-sent events tell of, and emits as each push is stored.
 * A bad push goes to `StorageMonitor.errors$`. It completes when the namespace changes.
 *
 * @example
 * ```ts
 * const pushes = webSocket<Part>('/api/parts/live').pipe(map((part) => ({ rows: [part] })));
 * applyPushes(inject(PartApi), pushes).pipe(takeUntilDestroyed()).subscribe();
 * ```
 */
export function applyPushes<T extends object>(
  api: CachedHttpService<T>,
  pushes: Observable<{ rows?: readonly unknown[]; removedIds?: readonly EntityId[] }>,
): Observable<void> {
  const endpoint = endpointOf<T>(api, 'applyPushes');
  const { collection, injector } = endpoint;
  return defer(() => {
    const cache = untracked(() => collection.cache());
    // After a change of namespace, the socket is still the last user's.
    const isSameUser = (): boolean => untracked(() => collection.cache()) === cache;
    const switches = injector.get(STORAGE_EVENTS).notices.pipe(filter(() => !isSameUser()));
    return pushes.pipe(
      takeUntil(switches),
      concatMap((push) => collection.store.whenOpen().pipe(map(() => push))),
      takeWhile(isSameUser),
      concatMap((push) => applyPush(endpoint, cache, push)),
    );
  });
}

function applyPush<T extends object>(
  endpoint: Endpoint<T>,
  cache: ResponseCache<T>,
  push: unknown,
): Observable<void> {
  const { collection } = endpoint;
  let changes: ChangesById<T>;
  try {
    changes = untracked(() => decodePush(collection, push));
  } catch (error) {
    collection.report(error);
    return EMPTY;
  }

  // A push tells of somebody's write, so no earlier answer counts, and no cached one.
  cache.acceptedWrites++;
  collection.httpCache.lastChanges.noteWrite();
  const inFlight = cache.inFlight.startWrite();
  return cache.inTurn(() => {
    const { url } = ownerOf(endpoint);
    const isStale = (row: StoredRow<T>, stored: StoredRow<T>): boolean =>
      isOlderVersion(collection.options.versionKey, row, stored);
    return storeChanges(collection, cache, inFlight, { url, changes, isStale }).pipe(
      map((stored) => logNewRows(endpoint, cache, stored)),
      finalize(() => cache.inFlight.finish(inFlight)),
    );
  });
}

function decodePush<T extends object>(
  collection: RemoteCollection<T>,
  push: unknown,
): ChangesById<T> {
  const { url } = collection.options;
  const { rows, removedIds } = Object(push) as Record<string, unknown>;
  const [items, ids] = [rows ?? [], removedIds ?? []];
  // An empty push tells of nothing. One with only other fields is a message that was not mapped.
  const isUnmapped = !isRecord(push) || !('rows' in push || 'removedIds' in push || isEmpty(push));
  if (isUnmapped || !Array.isArray(items) || !Array.isArray(ids)) {
    throw new StorageError('invalid', url, 'a push must have the arrays rows or removedIds');
  }
  const changes = new Map<string, StoredRow<T> | undefined>(decodeRows(collection, items).rows);
  for (const id of ids) changes.set(exactId(id, url), undefined);
  return changes;
}

function isEmpty(record: object): boolean {
  return Object.keys(record).length === 0;
}

function isOlderVersion<T>(
  key: string | undefined,
  row: StoredRow<T>,
  stored: StoredRow<T>,
): boolean {
  if (!key) return false;
  const [version, storedVersion] = [fieldOf(row.raw, key), fieldOf(stored.raw, key)];
  return (
    typeof version === 'number' && typeof storedVersion === 'number' && version < storedVersion
  );
}

/** Rows that are new to this URL join its list, and its queries by `matches`, as its creates do. */
function logNewRows<T extends object>(
  endpoint: Endpoint<T>,
  cache: ResponseCache<T>,
  { changes, addedIds }: StoredChanges<T>,
): void {
  const owner = ownerOf(endpoint);
  const logs = cache.logs.all();
  const newIds = new Set(addedIds);
  const isShared = !ownsWholeStore(owner, logs);
  if (isShared) {
    // The store may have had a row for another URL.
    const known = new Set(ownIds(owner, logs, cache.rows()));
    for (const [id, row] of changes) if (row && !known.has(id)) newIds.add(id);
  }
  if (newIds.size === 0) return;
  cache.editLog(owner.url, (log) => {
    const edited = withNewRows(log, [...newIds], Date.now());
    // The log keeps only so many creates, but a list that names its rows has to keep them all.
    const listedIds = findRead(log, { kind: 'list' })?.ids;
    if (!isShared || !listedIds) return edited;
    const ids = [...new Set([...listedIds, ...newIds])];
    return withReadChanged(edited, { kind: 'list' }, { ids });
  });
}
