import { map, Observable } from 'rxjs';
import { RequestInFlight } from '../http/cache/requests-in-flight';
import { CacheUpdate, ResponseCache } from '../http/cache/response-cache';
import { withoutEntities } from '../http/log/edit-log';
import { mergeSummary } from '../http/rows/merge-summary';
import { RemoteCollection } from '../http/remote-collection';
import { ChangesById, RowsById, StoredRow } from '../store/stored-row';

/** Rows and deletions that a page of a pass, or a push, tells of. */
export interface ToldChanges<T> extends Pick<CacheUpdate<T>, 'url' | 'isPageOfPass'> {
  readonly changes: ChangesById<T>;
  /** Whether a row is to be ignored, given the stored one. */
  isStale?(row: StoredRow<T>, stored: StoredRow<T>): boolean;
}

export interface StoredChanges<T> {
  /** It leaves out what would have undone something newer. */
  readonly changes: ChangesById<T>;
  /** The ids of the rows that the store did not have. */
  readonly addedIds: readonly string[];
}

/** Stores changes to a whole list, and takes deleted rows out of every query. It needs a turn. */
export function storeChanges<T extends object>(
  collection: RemoteCollection<T>,
  cache: ResponseCache<T>,
  request: RequestInFlight<T>,
  { url, isPageOfPass, changes: told, isStale }: ToldChanges<T>,
): Observable<StoredChanges<T>> {
  const ids = [...told.keys()];
  let absentIds: string[] = [];
  const changesFor = (current: RowsById<T>): ChangesById<T> => {
    const changes = new Map<string, StoredRow<T> | undefined>();
    absentIds = [];
    told.forEach((row, id) => {
      const stored = current.get(id);
      if (!stored) absentIds.push(id);
      if (!row || !stored) changes.set(id, row);
      else if (!isStale?.(row, stored)) changes.set(id, merged(collection, stored, row));
    });
    return changes;
  };

  return cache.save(request, { url, extent: 'rows', ids, isPageOfPass, changesFor }).pipe(
    map((result) => {
      const changes: ChangesById<T> = result.kind === 'ignored' ? new Map() : result.changes;
      const removedIds = new Set(ids.filter((id) => changes.has(id) && !changes.get(id)));
      if (removedIds.size > 0) cache.editLogs((log) => withoutEntities(log, removedIds));
      for (const id of removedIds) collection.etags?.set(cache.namespace ?? '', id);
      cache.keepRows((id) => told.has(id));
      return { changes, addedIds: absentIds.filter((id) => changes.get(id)) };
    }),
  );
}

function merged<T extends object>(
  collection: RemoteCollection<T>,
  stored: StoredRow<T>,
  row: StoredRow<T>,
): StoredRow<T> {
  return collection.options.mergeLists ? mergeSummary(collection, stored, row) : row;
}
