import { Endpoint, ownerOf } from '../../http/endpoint';
import { findRead, LoggedRead } from '../../http/log/read-log';
import {
  cachedResult,
  CachedResult,
  newIdsSince,
  rowsWithIds,
} from '../../http/reads/cached-result';
import { entitiesOf, frozenEntityOf } from '../../http/reads/entities-of';
import { Read } from '../../http/reads/read';
import { AnsweredRead } from '../../http/reads/send-read';
import { StoredRow } from '../../store/stored-row';
import { followRows, idsOf } from './follow-rows';
import { ResourceView } from '../live/resource-state';

export interface ListView<T> extends ResourceView<readonly T[]> {
  readonly meta?: unknown;
}

interface RowsToShow<T> {
  /** It is undefined if nothing is known. */
  readonly rows: readonly StoredRow<T>[] | undefined;
  readonly logged: LoggedRead | undefined;
}

type Matches<T> = (entity: T) => boolean;

/** What a list resource shows, or undefined if nothing is known. It is tracked. */
export function viewOfList<T extends object>(
  endpoint: Endpoint<T>,
  read: Read,
  answered: AnsweredRead<T> | undefined,
  matches: Matches<T> | undefined,
): ListView<T> | undefined {
  const hasParams = read.kind === 'query' && read.query !== '';
  const { rows, logged } = hasParams
    ? rowsOfPage(endpoint, read, answered)
    : rowsOfList(endpoint, read, answered);
  const fetchedAt = logged?.fetchedAt ?? answered?.status.fetchedAt ?? null;

  if (rows) {
    const askedAt = logged?.askedAt ?? fetchedAt ?? 0;
    const added = hasParams && matches ? newMatches(endpoint, askedAt, rows, matches) : [];
    const value = entitiesOf(added.length > 0 ? [...rows, ...added] : rows);
    return { value, fetchedAt, meta: logged?.meta };
  }
  return hasParams && matches ? searchCache(endpoint, matches) : undefined;
}

/** A query with parameters. The cache may have lost some of its answer, which the page still has. */
function rowsOfPage<T extends object>(
  endpoint: Endpoint<T>,
  read: Read,
  answered: AnsweredRead<T> | undefined,
): RowsToShow<T> {
  if (!answered || answered.kind === 'local') {
    return rowsOfCache(cachedResult(endpoint, read), answered);
  }
  const log = endpoint.collection.cache().logs.get(ownerOf(endpoint).url);
  const logged = findRead(log, read);
  const ids = logged?.ids ?? idsOf(answered);
  return { rows: followRows(endpoint, read, answered, ids), logged };
}

/** A list without parameters, which also has the entities that were created since its answer. */
function rowsOfList<T extends object>(
  endpoint: Endpoint<T>,
  read: Read,
  answered: AnsweredRead<T> | undefined,
): RowsToShow<T> {
  const cached = cachedResult(endpoint, read);
  const { isKnown, logged } = cached;
  const isWholeList = read.kind === 'list' && isKnown && !!logged;
  if (!answered || answered.kind === 'local' || isWholeList) return rowsOfCache(cached, answered);

  const answerIds = logged?.ids ?? idsOf(answered);
  const ids = [...new Set([...answerIds, ...idsOf(cached)])];
  return { rows: followRows(endpoint, read, answered, ids), logged };
}

function rowsOfCache<T>(
  { rows, isKnown, logged }: CachedResult<T>,
  answered: AnsweredRead<T> | undefined,
): RowsToShow<T> {
  const hasSomething = !!answered || isKnown || rows.length > 0;
  return { rows: hasSomething ? rows : undefined, logged };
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
