import { hasExpired } from '../../http/cache/requests-in-flight';
import { Endpoint, ownerOf, visibleRows } from '../../http/endpoint';
import { findRead, LoggedRequest, ReadLog } from '../../http/log/read-log';
import { haveSameItems } from '../../http/rows/entities-of';
import { RowSnapshot } from '../../store/row-snapshot';
import { StoredRow } from '../../store/stored-row';

interface HasRows<T> {
  readonly rows: readonly StoredRow<T>[];
}

/** The rows that were last shown for an answer. */
interface Shown<T> extends HasRows<T> {
  /** The ids that were asked for. */
  readonly ids: readonly string[];
  isIn(snapshot: RowSnapshot<T>): boolean;
}

const shownByAnswer = /* @__PURE__ */ new WeakMap<object, unknown>();

/**
 * The rows of an answer as they are now. A page does not go blank for a row that the cache has lost
 * without anybody deleting it: one that has expired, has given way on full storage, was never kept,
 * or is left out of a later whole list, as an archived one may be. It is tracked.
 */
export function followRows<T extends object>(
  endpoint: Endpoint<T>,
  request: LoggedRequest,
  answered: HasRows<T>,
  ids: readonly string[],
): readonly StoredRow<T>[] {
  const visible = RowSnapshot.of(visibleRows(endpoint));
  const shown = shownByAnswer.get(answered) as Shown<T> | undefined;
  const hadAllRows = shown?.rows.length === ids.length && haveSameItems(shown.ids, ids);
  // Most writes are to the rows of other pages.
  if (hadAllRows && shown.isIn(visible)) return shown.rows;

  const lacksRows = ids.some((id) => !visible.has(id));
  const lost = lacksRows ? lostRows(endpoint, request, shown ?? answered) : undefined;
  const rows = ids.map((id) => visible.get(id) ?? lost?.get(id)).filter((row) => row !== undefined);
  shownByAnswer.set(answered, { rows, ids, isIn: visible.watch(rows) } satisfies Shown<T>);
  return rows;
}

export function idsOf<T>({ rows }: HasRows<T>): string[] {
  return rows.map(({ id }) => id);
}

function lostRows<T extends object>(
  endpoint: Endpoint<T>,
  request: LoggedRequest,
  last: HasRows<T>,
): Map<string, StoredRow<T> | undefined> {
  const { collection, queue } = endpoint;
  const cache = collection.cache();
  const log = cache.logs.get(ownerOf(endpoint).url);
  const isLost = (row: StoredRow<T>): boolean => {
    if (cache.namespace === null) return true;
    if (cache.rows().has(row.id)) return false;
    return hasExpired(row) || cache.evictedIds.has(row.id) || isOnlyUnlisted(log, request, row.id);
  };
  const withPending = (row: StoredRow<T>): StoredRow<T> | undefined =>
    queue ? queue.overlayRow(row.id, row) : row;
  const lost = last.rows.filter(isLost);
  return new Map(lost.map((row) => [row.id, withPending(row)]));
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
