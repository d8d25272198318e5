import { Endpoint } from '../http/endpoint';
import { cachedResult, CachedResult, newIdsSince, rowsWithIds } from '../http/reads/cached-result';
import { entitiesOf, frozenEntityOf } from '../http/reads/entities-of';
import { Read } from '../http/reads/read';
import { ReadOutcome } from '../http/reads/send-read';
import { StoredRow } from '../store/stored-row';
import { followRows, idsOf } from './follow-rows';
import { ResourceView } from './resource-state';

export interface ListView<T> extends ResourceView<readonly T[]> {
  readonly meta?: unknown;
}

type Matches<T> = (entity: T) => boolean;

/** What a list resource shows, or undefined if nothing is known. It is tracked. */
export function viewOfList<T extends object>(
  endpoint: Endpoint<T>,
  read: Read,
  answered: ReadOutcome<T> | undefined,
  matches: Matches<T> | undefined,
): ListView<T> | undefined {
  const cached = cachedResult(endpoint, read);
  const fetchedAt = cached.logged?.fetchedAt ?? answered?.status.fetchedAt ?? null;
  const hasParams = read.kind === 'query' && read.query !== '';
  const rows = rowsToShow(endpoint, read, cached, answered);

  if (rows) {
    const askedAt = cached.logged?.askedAt ?? fetchedAt ?? 0;
    const added = hasParams && matches ? newMatches(endpoint, askedAt, rows, matches) : [];
    const value = entitiesOf(added.length > 0 ? [...rows, ...added] : rows);
    return { value, fetchedAt, meta: cached.logged?.meta };
  }
  return hasParams && matches ? searchCache(endpoint, matches) : undefined;
}

function rowsToShow<T extends object>(
  endpoint: Endpoint<T>,
  read: Read,
  cached: CachedResult<T>,
  answered: ReadOutcome<T> | undefined,
): readonly StoredRow<T>[] | undefined {
  if (!answered) return cached.isKnown || cached.rows.length > 0 ? cached.rows : undefined;
  if (answered.kind === 'local') return cached.rows;
  const isLogged = cached.isKnown && !!cached.logged;
  if (read.kind === 'list' && isLogged) return cached.rows;

  // The cache may have lost the answer, or some of it, which the page still has.
  const answerIds = cached.logged?.ids ?? idsOf(answered);
  const hasParams = read.kind === 'query' && read.query !== '';
  // A list without parameters also has the entities that were created since.
  const ids = hasParams ? answerIds : [...new Set([...answerIds, ...idsOf(cached)])];
  return followRows(endpoint, read, answered, ids);
}

/** The entities that were created after a query was asked, and belong in it. */
function newMatches<T extends object>(
  endpoint: Endpoint<T>,
  askedAt: number,
  shown: readonly StoredRow<T>[],
  matches: Matches<T>,
): StoredRow<T>[] {
  const created = rowsWithIds(endpoint, newIdsSince(endpoint, askedAt));
  if (created.length === 0) return [];
  const shownIds = new Set(shown.map(({ id }) => id));
  return created.filter((row) => !shownIds.has(row.id) && matches(frozenEntityOf(row)));
}

/** Answers a query that was never cached, from the rows that are. */
function searchCache<T extends object>(
  endpoint: Endpoint<T>,
  matches: Matches<T>,
): ListView<T> | undefined {
  const { rows, isKnown, logged } = cachedResult(endpoint, { kind: 'list' });
  const value = Object.freeze(entitiesOf(rows).filter((entity) => matches(entity)));
  if (!isKnown && value.length === 0) return undefined;
  return { value, fetchedAt: logged?.fetchedAt ?? null };
}
