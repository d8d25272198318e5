import { Endpoint, ownerOf } from '../../http/endpoint';
import { ownsWholeStore } from '../../http/log/ownership';
import { nameOf } from '../../http/log/read-log';
import { newIdsSince, rowsWithIds, storedList } from '../../http/rows/cached-result';
import { entitiesOf, frozenEntityOf } from '../../http/rows/entities-of';
import { Read } from '../../http/reads/read';
import { StoredRow } from '../../store/stored-row';
import { ResourceView } from '../live/resource-state';
import { rowsBeforeEdits } from './edits';

/** What a list's options say about the rows that belong in it. */
export interface MatchOptions<T> {
  readonly matches?: (entity: T) => boolean;
  readonly searchCache?: boolean;
}

/** The rows of an answer, and when it was asked for. */
interface QueryAnswer<T> {
  readonly read: Read;
  readonly askedAt: number;
  readonly rows: readonly StoredRow<T>[];
}

/**
 * What the writes since an answer do to it. `matches` may be cruder than the server, so it only
 * moves a row about which it has changed its mind. It is tracked.
 */
export function applyMatches<T extends object>(
  endpoint: Endpoint<T>,
  { read, askedAt, rows }: QueryAnswer<T>,
  matches: MatchOptions<T>['matches'],
): { kept: readonly StoredRow<T>[]; joined: StoredRow<T>[] } {
  if (!matches) return { kept: rows, joined: [] };
  const belongs = (row: StoredRow<T>): boolean => matches(frozenEntityOf(row));
  const originals = rowsBeforeEdits(
    endpoint,
    `${ownerOf(endpoint).url} ${nameOf(read)} ${askedAt}`,
  );
  const hasLeft = (row: StoredRow<T>): boolean => {
    const original = originals.get(row.id);
    return !!original && belongs(original) && !belongs(row);
  };

  const outsiders = [...originals.values()].filter((original) => !belongs(original));
  const candidateIds = [...ownRowIds(endpoint, outsiders), ...newIdsSince(endpoint, askedAt)];
  const candidates = rowsWithIds(endpoint, candidateIds).filter(belongs);
  const shownIds = new Set(candidates.length > 0 ? rows.map(({ id }) => id) : []);
  return {
    kept: rows.some(hasLeft) ? rows.filter((row) => !hasLeft(row)) : rows,
    joined: candidates.filter(({ id }) => !shownIds.has(id)),
  };
}

/** Answers a query that was never cached, from the rows that are. It is tracked. */
export function searchCache<T extends object>(
  endpoint: Endpoint<T>,
  options: MatchOptions<T>,
): ResourceView<readonly T[]> | undefined {
  const { matches } = options;
  if (!matches || options.searchCache === false) return undefined;
  const { rows, isKnown, logged } = storedList(endpoint);
  const value = Object.freeze(entitiesOf(rows).filter((entity) => matches(entity)));
  if (!isKnown && value.length === 0) return undefined;
  return { value, fetchedAt: logged?.fetchedAt ?? null };
}

/** A scope shares its store with other parents, whose rows never join its lists. */
function ownRowIds<T extends object>(endpoint: Endpoint<T>, rows: StoredRow<T>[]): string[] {
  const ids = rows.map(({ id }) => id);
  const owner = ownerOf(endpoint);
  if (ids.length === 0 || ownsWholeStore(owner, endpoint.collection.cache().logs.all())) return ids;
  const ownIds = new Set(storedList(endpoint).rows.map(({ id }) => id));
  return ids.filter((id) => ownIds.has(id));
}
