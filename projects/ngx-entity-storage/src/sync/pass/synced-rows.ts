import { map, Observable, tap } from 'rxjs';
import { isSameRow, ReadInFlight } from '../../http/cache/requests-in-flight';
import { ResponseCache } from '../../http/cache/response-cache';
import { Endpoint, ownerOf } from '../../http/endpoint';
import {
  withoutEntities,
  withoutRead,
  withRead,
  withReadChanged,
  withRemovalsCounted,
} from '../../http/log/edit-log';
import {
  evictableRowsIn,
  Owner,
  ownIds,
  ownsWholeStore,
  replaceableIds,
} from '../../http/log/ownership';
import { findRead, ReadLog } from '../../http/log/read-log';
import { SyncState } from '../../http/log/sync-state';
import { ChangesById } from '../../store/stored-row';
import { storeChanges } from '../store-changes';

const LIST = { kind: 'list' } as const;

/**
 * One URL's synced rows, and their state in its log. They are logged as a whole list is: without
 * their ids while they have the store to themselves, so that the log does not grow with them.
 */
export class SyncedRows<T extends object> {
  readonly cache: ResponseCache<T>;
  readonly owner: Owner;
  readonly #endpoint: Endpoint<T>;

  constructor(endpoint: Endpoint<T>) {
    this.cache = endpoint.collection.cache();
    this.owner = ownerOf(endpoint);
    this.#endpoint = endpoint;
  }

  /** It is tracked. */
  state(): SyncState | undefined {
    return this.#log().sync;
  }

  /** How many of them the store has. */
  count(): number {
    const { cache, owner } = this;
    const stored = cache.store.rows();
    if (ownsWholeStore(owner, cache.logs.all())) return stored.size;
    return ownIds(owner, cache.logs.all(), stored).filter((id) => stored.has(id)).length;
  }

  /** The same without those that only a query has brought, and that may give way. */
  keptCount(): number {
    const evictableIds = new Set(evictableRowsIn(this.cache.logs.all()).flatMap(Object.keys));
    return Math.max(0, this.count() - evictableIds.size);
  }

  /** When the first of them expires. */
  firstExpiry(): number | undefined {
    const stored = this.cache.store.rows();
    const [anyRow] = stored.values();
    if (anyRow?.expires === undefined) return undefined;
    const times = this.#ids().map((id) => stored.get(id)?.expires ?? Infinity);
    const first = times.reduce((time, other) => Math.min(time, other), Infinity);
    return first < Infinity ? first : undefined;
  }

  /** Starts a read that no other list can outdate, since it is of no whole list by itself. */
  startRead(): ReadInFlight<T> {
    return this.cache.inFlight.startRead('', this.cache.rows());
  }

  /** The ids of those that a whole pass did not bring, and that are neither pending nor newer. */
  missedIds(pass: ReadInFlight<T>, broughtIds: ReadonlySet<string>): string[] {
    const { cache } = this;
    const rows = cache.rows();
    const isMissed = (id: string): boolean =>
      !broughtIds.has(id) &&
      rows.has(id) &&
      !pass.overtaken.has(id) &&
      isSameRow(cache.store.decoder, pass.seen.get(id), rows.get(id)) &&
      !this.#endpoint.queue?.hasWrites(id);
    return this.#ids().filter(isMissed);
  }

  /** Stores a page, or errors. It emits how many rows were new to the store. It needs a turn. */
  store(read: ReadInFlight<T>, changes: ChangesById<T>, derivesIds = false): Observable<number> {
    const told = { url: this.owner.url, isPageOfPass: true, changes };
    return storeChanges(this.#endpoint.collection, this.cache, read, told).pipe(
      map(({ addedIds }) => {
        const listedIds = [...changes.keys()].filter((id) => changes.get(id));
        this.#editLog((log) => ({
          ...this.#withListed(log, listedIds),
          derivesIds: derivesIds || log.derivesIds,
        }));
        return addedIds.length;
      }),
    );
  }

  /** Takes rows out of this list, and out of the store unless another URL's list has them. */
  remove(pass: ReadInFlight<T>, ids: readonly string[]): Observable<number> {
    const { cache, owner } = this;
    const logs = cache.logs.all();
    const isShared = ids.length > 0 && !ownsWholeStore(owner, logs);
    const removable = new Set(isShared ? replaceableIds(owner, logs, cache.rows()) : ids);
    const changes = new Map(ids.filter((id) => removable.has(id)).map((id) => [id, undefined]));
    return this.store(pass, changes).pipe(
      tap(() => {
        const leftIds = ids.filter((id) => !removable.has(id));
        if (leftIds.length === 0) return;
        this.#editLog((log) =>
          withoutEntities(withRemovalsCounted(log, leftIds), new Set(leftIds)),
        );
      }),
    );
  }

  save(state: SyncState): void {
    this.#editLog((log) => ({ ...log, sync: state }));
  }

  /** Saves the state before a pass. If the rows of the last are gone, so is its list. */
  saveStart(state: SyncState): void {
    const isLost = !!this.state()?.storedCount && state.storedCount === 0 && !state.endedPasses;
    this.#editLog((log) => ({ ...(isLost ? withoutRead(log, LIST) : log), sync: state }));
  }

  /** Saves the state after a pass, and logs that as a read of the list. */
  saveEnd(state: SyncState, askedAt: number): void {
    this.#editLog((log) => {
      const ids = findRead(log, LIST)?.ids;
      return { ...withRead(log, { ...LIST, askedAt, fetchedAt: Date.now(), ids }), sync: state };
    });
  }

  #log(): ReadLog {
    return this.cache.logs.get(this.owner.url);
  }

  #editLog(edit: (log: ReadLog) => ReadLog): void {
    // In another namespace, the store no longer tells which rows this one has.
    if (this.cache.isCurrent()) this.cache.editLog(this.owner.url, edit);
  }

  #ids(): string[] {
    const { cache, owner } = this;
    const logs = cache.logs.all();
    return ownsWholeStore(owner, logs)
      ? [...cache.rows().keys()]
      : ownIds(owner, logs, cache.rows());
  }

  /** The log with more rows in its list. That keeps its time, since a page proves no absence. */
  #withListed(log: ReadLog, newIds: readonly string[]): ReadLog {
    const isShared = !ownsWholeStore(this.owner, this.cache.logs.all());
    const isEmpty = this.cache.store.rows().size === 0;
    const ids = isShared || isEmpty ? [...new Set([...this.#ids(), ...newIds])] : undefined;
    if (findRead(log, LIST)) return withReadChanged(log, LIST, { ids });
    return { ...log, reads: [...log.reads, { ...LIST, askedAt: 0, fetchedAt: Date.now(), ids }] };
  }
}
