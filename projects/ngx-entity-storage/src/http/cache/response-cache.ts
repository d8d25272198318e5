import { computed, signal, Signal } from '@angular/core';
import { catchError, defer, map, Observable, of, retry, throwError } from 'rxjs';
import { isQuotaExceededError } from '../../storage/storage-error';
import { Turns } from '../../storage/timing/turns';
import { EntityStore } from '../../store/entity-store';
import { RowSnapshot } from '../../store/row-snapshot';
import { ChangesById, NO_ROWS, RowsById, StoredRow } from '../../store/stored-row';
import { withoutLostReads, withRemovalsCounted, withRowsKept } from '../log/edit-log';
import { withListedIds } from '../log/ownership';
import { ReadLog } from '../log/read-log';
import { ReadLogs } from '../log/read-logs';
import { AnswerChanges, isSameRow, RequestInFlight, RequestsInFlight } from './requests-in-flight';
import { UnsavedRows, withUnsaved } from './unsaved-rows';

/** What one answer is to change. */
export interface CacheUpdate<T> {
  /** The collection's URL. */
  readonly url: string;
  readonly extent: AnswerChanges<T>['extent'];
  readonly ids: readonly string[];
  /**
   * True for a page of a pass. It errors without room, since a position must not outrun its rows.
   * And most of its rows are stored already, so those are not written again.
   */
  readonly isPageOfPass?: boolean;
  /** Gives the changes for the rows as they are when the store is written. */
  changesFor(current: RowsById<T>): ChangesById<T>;
}

/** `changes` leaves out what would have undone something newer. */
export type SaveResult<T> =
  | { readonly kind: 'stored' | 'in-memory'; readonly changes: ChangesById<T> }
  | { readonly kind: 'ignored' };

/** What a cache needs of its application. */
export interface CacheHost {
  /** Evicts the oldest page that shares the room, and says whether there was one. */
  makeRoom(needed: 'for-rows' | 'for-log'): boolean;
  report(error: unknown): void;
}

/** One store in one namespace, as the services that cache in it see it. */
export class ResponseCache<T> {
  readonly inFlight: RequestsInFlight<T>;
  /** The rows that gave way on full storage, as opposed to being deleted. */
  readonly evictedIds = new Set<string>();
  /** A read that started before the last of these must not be shared with a later caller. */
  acceptedWrites = 0;
  readonly #isDropped = signal(false);
  readonly #unsaved = signal<UnsavedRows<T> | undefined>(undefined);
  readonly #turns = new Turns();
  readonly #host: CacheHost;

  /** The stored rows, and any that there was no room for. It is empty unless the cache is current. */
  readonly rows: Signal<RowsById<T>> = computed(() => {
    if (!this.isCurrent()) return NO_ROWS;
    return withUnsaved(this.store.rows(), this.#unsaved(), this.store.decoder);
  });

  /** With a namespace of null, it keeps nothing. */
  constructor(
    readonly store: EntityStore<T>,
    readonly namespace: string | null,
    readonly logs: ReadLogs,
    host: CacheHost,
  ) {
    this.#host = host;
    this.inFlight = new RequestsInFlight(store.decoder);
  }

  /** Whether the page shows this cache's namespace. It is tracked. */
  isCurrent(): boolean {
    return (
      this.namespace !== null && this.namespace === this.store.namespace() && !this.isDropped()
    );
  }

  /** True after `clearNamespace`. Answers that are still on their way are then ignored. */
  isDropped(): boolean {
    return this.#isDropped();
  }

  drop(): void {
    this.#isDropped.set(true);
  }

  /** One row, as fresh as the store can give it. It is tracked. */
  row(id: string): StoredRow<T> | undefined {
    if (!this.isCurrent()) return undefined;
    const stored = this.store.row(id);
    return this.#unsaved() ? this.rows().get(id) : stored;
  }

  /**
   * Runs work after all that was given before it, since rows and their log must change together
   * even where the store is asynchronous. Unsubscribing does not stop it.
   */
  inTurn<R>(work: () => Observable<R>): Observable<R> {
    return this.#turns.take(work);
  }

  /** Stores what is still news in an answer. Without room, it is shown from memory. */
  save(request: RequestInFlight<T>, update: CacheUpdate<T>): Observable<SaveResult<T>> {
    const { namespace } = this;
    const isOutdated = request.kind === 'read' && request.isOutdated;
    if (namespace === null || this.isDropped() || isOutdated) return of({ kind: 'ignored' });

    // One new row in a wiped store must not pass for all that a sync had brought.
    if (request.kind === 'write' && this.logs.get(update.url).sync) this.forgetReadsIfEmptied();

    let changes: ChangesById<T> | undefined;
    let removedIds: string[] = [];
    const plan = (stored: RowsById<T>): ChangesById<T> => {
      const planned = (changes = this.#plan(request, update, stored));
      removedIds = update.ids.filter((id) => planned.has(id) && !planned.get(id) && stored.has(id));
      return update.isPageOfPass ? this.#withoutUnchanged(planned, stored) : planned;
    };
    const kind = update.extent === 'store' ? 'replace' : 'merge';
    const retryIfRoomIsMade = (error: unknown): Observable<unknown> =>
      isQuotaExceededError(error) && this.#host.makeRoom('for-rows')
        ? of(null)
        : throwError(() => error);

    return defer(() => this.store.write({ kind, ids: update.ids, namespace, plan })).pipe(
      retry({ delay: retryIfRoomIsMade }),
      map(() => {
        if (removedIds.length > 0) this.editLogs((log) => withRemovalsCounted(log, removedIds));
        return 'stored' as const;
      }),
      catchError((error: unknown) => {
        this.inFlight.finishStoring();
        if (update.isPageOfPass) throw error;
        this.#host.report(error);
        return of('in-memory' as const);
      }),
      map((place) => {
        // A store that cannot be read has not asked for the plan.
        const made = changes ?? plan(this.store.rows());
        this.#updateUnsaved(place, { changes: made, extent: update.extent });
        this.inFlight.finishStoring();
        return { kind: place, changes: made };
      }),
    );
  }

  /** Forgets the reads whose rows are gone with the whole store, as when a database is wiped. */
  forgetReadsIfEmptied(): void {
    if (!this.isCurrent() || this.rows().size > 0) return;
    this.editLogs(withoutLostReads);
  }

  /** Keeps some rows from giving way on full storage, since a whole list has them. */
  keepRows(isKept: (id: string) => boolean): void {
    this.editLogs((log) => withRowsKept(log, isKept));
  }

  /** Changes the log of every URL. */
  editLogs(edit: (log: ReadLog) => ReadLog): void {
    for (const url of this.logs.all().keys()) this.editLog(url, edit);
  }

  /** Changes a URL's log. Without room, even after making some, it is kept in memory. */
  editLog(url: string, edit: (log: ReadLog) => ReadLog): void {
    if (this.namespace === null || this.isDropped()) return;
    const log = this.logs.get(url);
    const edited = edit(log);
    if (edited === log) return;

    let fault = this.logs.save(url, edited);
    while (fault?.code === 'quota' && this.#host.makeRoom('for-log')) {
      fault = this.logs.save(url, this.logs.get(url));
    }
    // The entities are stored. Only their age, or which of them answer a query, is not.
    if (fault) this.#host.report(fault);
  }

  #plan(request: RequestInFlight<T>, update: CacheUpdate<T>, stored: RowsById<T>): ChangesById<T> {
    if (this.isDropped()) return update.extent === 'store' ? new Map(stored) : NO_ROWS;
    const current = withUnsaved(stored, this.#unsaved(), this.store.decoder);
    this.#listOtherUrlsRows(update.url, current);
    if (request.kind === 'read') {
      this.inFlight.expectOlderAnswers(request, this.logs.get(update.url).reads, stored);
    }
    const changes = update.changesFor(current);
    return this.inFlight.reconcile(request, { changes, extent: update.extent }, current);
  }

  #withoutUnchanged(changes: ChangesById<T>, stored: RowsById<T>): ChangesById<T> {
    const news = new Map<string, StoredRow<T> | undefined>();
    changes.forEach((row, id) => {
      const old = stored.get(id);
      const isSame = row?.expires === old?.expires && isSameRow(this.store.decoder, row, old);
      if (!isSame) news.set(id, row);
    });
    return news;
  }

  /** Before a second URL adds rows to the store, the first one's list has to name its own. */
  #listOtherUrlsRows(url: string, current: RowsById<T>): void {
    const logs = this.logs.all();
    const isOnlyUrl = [...logs].every(([other, { reads }]) => other === url || reads.length === 0);
    if (isOnlyUrl) return;
    for (const [other, log] of withListedIds(logs, current)) {
      if (log === logs.get(other)) continue;
      const fault = this.logs.save(other, log);
      if (fault) this.#host.report(fault);
    }
  }

  #updateUnsaved(place: 'stored' | 'in-memory', { changes, extent }: AnswerChanges<T>): void {
    const isAllStored = place === 'stored' && (extent === 'store' || !this.#unsaved());
    if (isAllStored || !this.isCurrent()) {
      this.#unsaved.set(undefined);
      return;
    }
    const rows = RowSnapshot.of<T>(extent === 'store' ? NO_ROWS : this.rows()).with(changes);
    this.#unsaved.set({ rows, stored: this.store.rows() });
  }
}
