import { RowsById } from '../../store/stored-row';
import { withoutRead } from '../log/edit-log';
import { fingerprint } from '../log/fingerprint';
import { idsInReads } from '../log/ownership';
import { LoggedRead, RowFingerprints } from '../log/read-log';
import { ResponseCache } from './response-cache';

/** Rows that can be fetched again, and so give way to unsent work. */
export interface Page<T> {
  readonly cache: ResponseCache<T>;
  readonly url: string;
  /** Absent for the rows of reads that are no longer remembered. */
  readonly read?: LoggedRead;
  readonly rows: RowFingerprints;
}

/** A cache's pages: its queries, its reads by id and its orphaned rows. */
export function pagesOf<T>(cache: ResponseCache<T>): Page<T>[] {
  const pages: Page<T>[] = [];
  for (const [url, { reads, orphanedRows }] of cache.logs.all()) {
    if (orphanedRows) pages.push({ cache, url, rows: orphanedRows });
    for (const read of [...reads].reverse()) {
      if (read.evictableRows) pages.push({ cache, url, read, rows: read.evictableRows });
    }
  }
  return pages;
}

export function oldestFirst<T>(page: Page<T>, other: Page<T>): number {
  return (page.read?.fetchedAt ?? 0) - (other.read?.fetchedAt ?? 0);
}

/** The ids of a page's rows that nobody has changed since they came. */
export function unchangedIds<T>({ cache, rows }: Page<T>, stored: RowsById<T>): string[] {
  return Object.keys(rows).filter((id) => {
    const row = stored.get(id);
    return !!row && fingerprint([row], cache.store.decoder) === rows[id];
  });
}

/** Forgets a page, and removes those of the given rows that no other read has brought too. */
export function evict<T>(page: Page<T>, ids: readonly string[]): void {
  const { cache, url, read } = page;
  const { logs, store, namespace } = cache;
  if (namespace === null) return;

  // The log goes first, so that a page is never remembered without its rows.
  const log = logs.get(url);
  logs.save(url, read ? withoutRead(log, read) : { ...log, orphanedRows: undefined });

  const neededIds = new Set([...logs.all().values()].flatMap(idsInReads));
  const removable = new Set(ids.filter((id) => !neededIds.has(id)));
  const plan = (stored: RowsById<T>): Map<string, undefined> => {
    const removed = unchangedIds(page, stored).filter((id) => removable.has(id));
    for (const id of removed) {
      cache.evictedIds.add(id);
      cache.inFlight.expectEviction(id);
    }
    return new Map(removed.map((id) => [id, undefined]));
  };
  // Whoever needs the room reports it if there is still none.
  const ignore = (): void => undefined;
  store.write({ kind: 'merge', ids: [...removable], namespace, plan }).subscribe({ error: ignore });
}
