import { RowsById } from '../../store/stored-row';
import { withoutRead, withReadChanged } from './edit-log';
import { findRead, idsCreatedSince, LoggedRead, ReadLog, RowFingerprints } from './read-log';

// Several URLs can share a store. Their logs say which rows are whose.

export type LogsByUrl = ReadonlyMap<string, ReadLog>;

/** One of the URLs that use a store. */
export interface Owner {
  readonly url: string;
  /** A scoped URL owns nothing but what it has brought. Any other also owns what nobody has. */
  readonly isScoped: boolean;
}

/** Whether a whole list from this URL is all that the store should hold. */
export function ownsWholeStore({ url, isScoped }: Owner, logs: LogsByUrl): boolean {
  const hasRows = ({ reads, created, sync }: ReadLog): boolean =>
    reads.length > 0 || !!created || !!sync;
  return !isScoped && !otherLogs(logs, url).some(hasRows);
}

/** The ids in a URL's list: its whole list, and what it has found or created since. */
export function membersOf(log: ReadLog | undefined): Set<string> {
  if (!log) return new Set();
  const list = findRead(log, { kind: 'list' });
  const isNewerQuery = (read: LoggedRead): boolean =>
    read.kind === 'query' && read.askedAt >= (list?.askedAt ?? 0);
  const queries = log.reads.filter(isNewerQuery).reverse();
  const foundIds = queries.flatMap((read) => read.ids ?? []);
  const createdIds = idsCreatedSince(log, list?.askedAt ?? 0);
  return new Set([...(list?.ids ?? []), ...foundIds, ...createdIds]);
}

/** The ids of the rows that a URL's `getAll()` gives offline, in a store that it shares. */
export function ownIds<T>({ url, isScoped }: Owner, logs: LogsByUrl, rows: RowsById<T>): string[] {
  const explicitLogs = withListedIds(logs, rows);
  const log = explicitLogs.get(url);
  const members = membersOf(log);
  const hasList = !!log && !!findRead(log, { kind: 'list' });
  if (isScoped || hasList) return [...members];

  const othersIds = idsOf(otherLogs(explicitLogs, url), membersOf);
  return [...rows.keys()].filter((id) => members.has(id) || !othersIds.has(id));
}

/** The ids of the rows that a whole list from a URL replaces, in a store that it shares. */
export function replaceableIds<T>(owner: Owner, logs: LogsByUrl, rows: RowsById<T>): string[] {
  const explicitLogs = withListedIds(logs, rows);
  const others = otherLogs(explicitLogs, owner.url);
  const members = membersOf(explicitLogs.get(owner.url));
  const inOtherLists = idsOf(others, membersOf);
  const readByOthers = idsOf(others, idsInReads);

  const isNobodys = (id: string): boolean => !readByOthers.has(id);
  const unowned = owner.isScoped ? [] : [...rows.keys()].filter(isNobodys);
  return [...members, ...unowned].filter((id) => !inOtherLists.has(id));
}

/**
 * The logs with the ids of each whole list spelled out. A list that had the store to itself was
 * logged without them, and consists of the rows that no other URL has brought since.
 */
export function withListedIds<T>(logs: LogsByUrl, rows: RowsById<T>): LogsByUrl {
  const unlisted = [...logs]
    .flatMap(([url, log]) => {
      const list = findRead(log, { kind: 'list' });
      return list && !list.ids ? [{ url, log, list }] : [];
    })
    .sort((a, b) => b.list.fetchedAt - a.list.fetchedAt);
  if (unlisted.length === 0) return logs;

  const [newest, ...replaced] = unlisted;
  const result = new Map(logs);
  for (const { url, log, list } of replaced) result.set(url, withoutRead(log, list));

  const idsBroughtSince = ({ reads, created = {} }: ReadLog): string[] => {
    const newerReads = reads.filter((read) => read.fetchedAt > newest.list.fetchedAt);
    return [...idsInReads({ reads: newerReads }), ...Object.keys(created)];
  };
  const othersIds = idsOf(otherLogs(logs, newest.url), idsBroughtSince);
  const ids = [...rows.keys()].filter((id) => !othersIds.has(id));
  // An empty list of ids would say that the server's list is empty, which nobody knows.
  const log =
    ids.length > 0
      ? withReadChanged(newest.log, newest.list, { ids })
      : withoutRead(newest.log, newest.list);
  return result.set(newest.url, log);
}

/** The ids that any remembered read has brought. */
export function idsInReads({ reads }: ReadLog): string[] {
  return reads.flatMap((read) => read.ids ?? []);
}

/** The rows that may give way on full storage: those of each read, and the orphaned ones. */
export function evictableRowsIn(logs: LogsByUrl): RowFingerprints[] {
  const groupsOf = ({ reads, orphanedRows }: ReadLog): (RowFingerprints | undefined)[] => [
    orphanedRows,
    ...reads.map((read) => read.evictableRows),
  ];
  return [...logs.values()].flatMap(groupsOf).filter((rows) => rows !== undefined);
}

function otherLogs(logs: LogsByUrl, url: string): ReadLog[] {
  return [...logs].filter(([otherUrl]) => otherUrl !== url).map(([, log]) => log);
}

function idsOf(logs: readonly ReadLog[], pick: (log: ReadLog) => Iterable<string>): Set<string> {
  return new Set(logs.flatMap((log) => [...pick(log)]));
}
