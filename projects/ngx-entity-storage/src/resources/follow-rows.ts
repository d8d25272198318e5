import { hasExpired } from '../http/cache/requests-in-flight';
import { Endpoint, ownerOf, visibleRows } from '../http/endpoint';
import { findRead, LoggedRequest, ReadLog } from '../http/log/read-log';
import { ReadOutcome } from '../http/reads/send-read';
import { StoredRow } from '../store/stored-row';

/** The rows of each answer, as the store last had them. */
const lastRowsByAnswer = /* @__PURE__ */ new WeakMap<object, Map<string, unknown>>();

/**
 * The rows of an answer as they are now. A page does not go blank for a row that the cache has lost
 * without anybody deleting it: one that has expired, has given way on full storage, was never kept,
 * or is left out of a later whole list, as an archived one may be. It is tracked.
 */
export function followRows<T extends object>(
  endpoint: Endpoint<T>,
  request: LoggedRequest,
  answered: ReadOutcome<T>,
  ids: readonly string[],
): StoredRow<T>[] {
  const { collection, queue } = endpoint;
  const cache = collection.cache();
  const log = cache.logs.get(ownerOf(endpoint).url);
  const stored = cache.rows();
  const visible = visibleRows(endpoint);
  const lastRows = lastRowsOf(answered);
  const isLost = (row: StoredRow<T>): boolean =>
    hasExpired(row) || cache.evictedIds.has(row.id) || isOnlyUnlisted(log, request, row.id);

  const currentRow = (id: string): StoredRow<T> | undefined => {
    const storedRow = stored.get(id);
    if (storedRow) lastRows.set(id, storedRow);
    const lastRow = lastRows.get(id);
    if (cache.namespace === null) return lastRow;
    if (storedRow || !lastRow || !isLost(lastRow)) return visible.get(id);
    return queue ? queue.overlayRow(id, lastRow) : lastRow;
  };
  return ids.map(currentRow).filter((row) => row !== undefined);
}

export function idsOf<T>({ rows }: { readonly rows: readonly StoredRow<T>[] }): string[] {
  return rows.map(({ id }) => id);
}

function lastRowsOf<T>(answered: ReadOutcome<T>): Map<string, StoredRow<T>> {
  if (!lastRowsByAnswer.has(answered)) {
    lastRowsByAnswer.set(answered, new Map(answered.rows.map((row) => [row.id, row])));
  }
  return lastRowsByAnswer.get(answered) as Map<string, StoredRow<T>>;
}

/** Whether a whole list came after a read, and neither a delete nor a 404 has come for one row. */
function isOnlyUnlisted(log: ReadLog, request: LoggedRequest, id: string): boolean {
  const read = findRead(log, request);
  // An accepted delete takes the id out of every read.
  if (!read?.ids?.includes(id)) return false;
  const laterReads = log.reads.slice(0, log.reads.indexOf(read));
  const isAskedAgain = laterReads.some((later) => later.kind === 'entity' && later.id === id);
  return !isAskedAgain && laterReads.some((later) => later.kind === 'list');
}
