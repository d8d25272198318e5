import { Endpoint, visibleRows } from '../../http/endpoint';
import { RowSnapshot } from '../../store/row-snapshot';
import { RowsById, StoredRow } from '../../store/stored-row';

/** How the store has changed since one answer. */
interface History<T> {
  lastSeen: RowsById<T>;
  /** Each changed row as it was at first. */
  readonly originals: Map<string, StoredRow<T>>;
}

const MAX_HISTORIES = 100;

/** It outlasts a resource, since a row is often edited on another route than its list's. */
const historiesByCache = /* @__PURE__ */ new WeakMap<object, Map<string, unknown>>();

/**
 * The rows that have been edited since an answer was first shown, as they were then. Pending edits
 * count whenever they were made. It is tracked.
 *
 * @param answerName Tells this answer from all others, also from a later one to the same query.
 */
export function rowsBeforeEdits<T extends object>(
  endpoint: Endpoint<T>,
  answerName: string,
): ReadonlyMap<string, StoredRow<T>> {
  const cache = endpoint.collection.cache();
  const stored = cache.rows();
  const history = historyOf(cache, answerName, stored);
  for (const row of replacedRows(history.lastSeen, stored)) {
    if (!history.originals.has(row.id)) history.originals.set(row.id, row);
  }
  history.lastSeen = stored;

  const pending = replacedRows(stored, visibleRows(endpoint));
  return new Map([...pending.map((row) => [row.id, row] as const), ...history.originals]);
}

function historyOf<T>(cache: object, answerName: string, stored: RowsById<T>): History<T> {
  const histories = historiesByCache.get(cache) ?? new Map<string, unknown>();
  historiesByCache.set(cache, histories);
  const history = histories.get(answerName) ?? { lastSeen: stored, originals: new Map() };
  // The one that has gone unused for longest comes first, and gives way.
  histories.delete(answerName);
  histories.set(answerName, history);
  if (histories.size > MAX_HISTORIES) histories.delete([...histories.keys()][0]);
  return history as History<T>;
}

/** The earlier rows in whose place there is now another. */
function replacedRows<T>(earlier: RowsById<T>, later: RowsById<T>): StoredRow<T>[] {
  if (earlier === later) return [];
  const earlierRows = RowSnapshot.of(earlier).list();
  const replaced: StoredRow<T>[] = [];
  // Rows keep their order, so walking both lists side by side spares nearly all look-ups.
  let position = 0;
  for (const row of RowSnapshot.of(later).list()) {
    const old = row === earlierRows[position] ? row : earlier.get(row.id);
    if (!old) continue;
    if (old !== row) replaced.push(old);
    position = earlierRows.indexOf(old, position) + 1 || earlierRows.length;
  }
  return replaced;
}
