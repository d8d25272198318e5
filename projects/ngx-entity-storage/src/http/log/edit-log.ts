import { findRead, LoggedRead, LoggedRequest, ReadLog, RowFingerprints } from './read-log';

/** How many queries are remembered, and how many reads by id. */
const MAX_READS = 50;
const MAX_CREATED = 1000;
const MAX_ORPHANED_ROWS = 5000;

/** The log with a new read in front. The rows of those that it pushes out become orphans. */
export function withRead(log: ReadLog, read: LoggedRead): ReadLog {
  const replaced = findRead(log, read);
  const sameKind = log.reads.filter((old) => old.kind === read.kind && old !== replaced);
  const dropped = [...sameKind.slice(MAX_READS - 1), ...(replaced ? [replaced] : [])];
  const reads = [read, ...log.reads.filter((old) => !dropped.includes(old))];

  const readIds = new Set(read.ids);
  const orphanedRows = [log.orphanedRows, ...dropped.map((old) => old.evictableRows)]
    .flatMap((rows) => Object.entries(rows ?? {}))
    .filter(([id]) => !readIds.has(id))
    .slice(-MAX_ORPHANED_ROWS);

  // A create matters to each list and query that was asked for before it.
  const askedTimes = reads.filter(({ kind }) => kind !== 'entity').map(({ askedAt }) => askedAt);
  const hasList = reads.some(({ kind }) => kind === 'list');
  const oldestAskedAt = hasList ? Math.min(...askedTimes) : 0;
  const created = Object.entries(log.created ?? {}).filter(([, time]) => time >= oldestAskedAt);
  return { ...log, reads, orphanedRows: toRecord(orphanedRows), created: toRecord(created) };
}

export function withoutRead(log: ReadLog, request: LoggedRequest): ReadLog {
  const read = findRead(log, request);
  return { ...log, reads: log.reads.filter((other) => other !== read) };
}

/** The log of a store that has no rows, without the reads that brought some. */
export function withoutLostReads(log: ReadLog): ReadLog {
  // If the server's list is empty, the rows were not lost.
  const isListEmpty = findRead(log, { kind: 'list' })?.ids?.length === 0;
  const reads = log.reads.filter((read) => read.ids?.length === 0);
  if (log.sync?.storedCount) return { ...log, reads, sync: undefined };
  return isListEmpty || reads.length === log.reads.length ? log : { ...log, reads };
}

/** The log after the server's word has removed rows, which its sync must not take for a wipe. */
export function withRemovalsCounted(log: ReadLog, removedIds: readonly string[]): ReadLog {
  const { sync } = log;
  if (!sync) return log;
  const listedIds = findRead(log, { kind: 'list' })?.ids;
  const listed = listedIds && new Set(listedIds);
  const ownCount = removedIds.filter((id) => !listed || listed.has(id)).length;
  if (ownCount === 0) return log;
  return { ...log, sync: { ...sync, storedCount: Math.max(0, sync.storedCount - ownCount) } };
}

/** The log with some fields of one read changed. */
export function withReadChanged(
  log: ReadLog,
  request: LoggedRequest,
  changes: Pick<LoggedRead, 'ids' | 'meta' | 'next'>,
): ReadLog {
  const read = findRead(log, request);
  const reads = log.reads.map((other) => (other === read ? { ...other, ...changes } : other));
  return { ...log, reads };
}

export function withCreated(log: ReadLog, id: string, createdAt: number): ReadLog {
  return withNewRows(log, [id], createdAt);
}

/** The log after rows have joined its list, by a create or a push. */
export function withNewRows(log: ReadLog, ids: readonly string[], time: number): ReadLog {
  const added = Object.fromEntries(ids.map((id) => [id, time]));
  const created = Object.entries({ ...log.created, ...added });
  created.sort(([, one], [, other]) => one - other);
  return { ...log, created: toRecord(created.slice(-MAX_CREATED)) };
}

/** The log after an entity was deleted. A read whose last row that was is now known to be empty. */
export function withoutEntity(log: ReadLog, id: string): ReadLog {
  return withoutEntities(log, new Set([id]));
}

export function withoutEntities(log: ReadLog, ids: ReadonlySet<string>): ReadLog {
  const reads = log.reads.map((read) => ({ ...read, ids: read.ids?.filter((id) => !ids.has(id)) }));
  const created = Object.entries(log.created ?? {}).filter(([id]) => !ids.has(id));
  return { ...log, reads, created: toRecord(created) };
}

/** The log after an entity has got another id. */
export function withChangedId(log: ReadLog, oldId: string, newId: string): ReadLog {
  const rename = (id: string): string => (id === oldId ? newId : id);
  const reads = log.reads.map((read) =>
    read.kind === 'entity' ? read : { ...read, ids: read.ids?.map(rename) },
  );
  const created = Object.entries(log.created ?? {}).map(
    ([id, time]) => [rename(id), time] as const,
  );
  return { ...log, reads, created: toRecord(created) };
}

/** The log once some rows must no longer give way, since a whole list has brought them too. */
export function withRowsKept(log: ReadLog, isKept: (id: string) => boolean): ReadLog {
  if (!log.orphanedRows && !log.reads.some((read) => read.evictableRows)) return log;
  const withoutKept = (rows: RowFingerprints = {}): RowFingerprints | undefined =>
    toRecord(Object.entries(rows).filter(([id]) => !isKept(id)));
  const reads = log.reads.map((read) => ({
    ...read,
    evictableRows: withoutKept(read.evictableRows),
  }));
  return { ...log, reads, orphanedRows: withoutKept(log.orphanedRows) };
}

/** Undefined for no entries, which takes no room in storage. */
export function toRecord<V>(
  entries: readonly (readonly [string, V])[],
): Record<string, V> | undefined {
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
