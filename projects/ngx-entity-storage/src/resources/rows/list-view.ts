import { Endpoint, ownerOf } from '../../http/endpoint';
import { findRead, LoggedRead } from '../../http/log/read-log';
import { cachedResult, CachedResult } from '../../http/rows/cached-result';
import { entitiesOf } from '../../http/rows/entities-of';
import { Read } from '../../http/reads/read';
import { AnsweredRead } from '../../http/reads/send-read';
import { StoredRow } from '../../store/stored-row';
import { followRows, idsOf } from './follow-rows';
import { applyMatches, MatchOptions, searchCache } from './matches';
import { ResourceView } from '../live/resource-state';

export interface ListView<T> extends ResourceView<readonly T[]> {
  readonly meta?: unknown;
}

interface RowsToShow<T> {
  /** It is undefined if nothing is known. */
  readonly rows: readonly StoredRow<T>[] | undefined;
  readonly logged: LoggedRead | undefined;
}

/** What a list resource shows, or undefined if nothing is known. It is tracked. */
export function viewOfList<T extends object>(
  endpoint: Endpoint<T>,
  read: Read,
  answered: AnsweredRead<T> | undefined,
  options: MatchOptions<T>,
): ListView<T> | undefined {
  const hasParams = read.kind === 'query' && read.query !== '';
  const { rows, logged } = hasParams
    ? rowsOfPage(endpoint, read, answered)
    : rowsOfList(endpoint, read, answered);
  const fetchedAt = logged?.fetchedAt ?? answered?.status.fetchedAt ?? null;

  const isNeverCached = read.kind === 'query' && !answered && !logged;
  if (!rows || (isNeverCached && options.searchCache === false)) {
    return hasParams ? searchCache(endpoint, options) : undefined;
  }
  const answer = { read, rows, askedAt: logged?.askedAt ?? fetchedAt ?? 0 };
  const { kept, joined } = applyMatches(endpoint, answer, hasParams ? options.matches : undefined);
  const value = entitiesOf(joined.length > 0 ? [...kept, ...joined] : kept);
  return { value, fetchedAt, meta: logged?.meta };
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
