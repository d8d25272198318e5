import { untracked } from '@angular/core';
import {
  catchError,
  defer,
  filter,
  finalize,
  ignoreElements,
  last,
  map,
  merge,
  Observable,
  of,
  repeat,
  switchMap,
  take,
  tap,
  throwError,
} from 'rxjs';
import { ReadInFlight } from '../../http/cache/requests-in-flight';
import { SyncState } from '../../http/log/sync-state';
import { ReadFailure } from '../../http/reads/judge-read';
import { Answered, Unanswered } from '../../resources/live/resource-state';
import { StorageError } from '../../storage/storage-error';
import { askForPage, Page } from './page';
import { withoutPosition } from './plan-pass';
import { changesAfter, Route, sinceOf } from './route';
import { Sync } from './sync';

/** How a pass ended, unless that was with an error. It is `'local'` if its namespace has gone. */
export type PassEnd = Answered | Unanswered;

/** Ends a pass whose position is no good, or whose rows are gone. A whole one may do better. */
export class StartOver extends Error {}

/** A page that has come and is not stored yet, or a request that has failed. */
type Received<T> =
  | { readonly kind: 'page'; readonly page: Page<T>; readonly read: ReadInFlight<T> }
  | { readonly kind: 'failure'; readonly failure: ReadFailure };

type Step<T> = Received<T> | PassEnd;

/** What servers answer to a cursor, or a page number, that is no longer good. */
const STALE_POSITION = [400, 404, 410, 422];

/** One pass. It follows the pages, and asks for each while the one before it is being stored. */
export class Pass<T extends object> {
  readonly #sync: Sync<T>;
  readonly #start: SyncState;
  readonly #startedAt: number;
  readonly #beganEmpty: boolean;
  readonly #openReads = new Set<ReadInFlight<T>>();
  /** Lasts as long as the pass, and so tells which rows something newer has stored. */
  readonly #wholeRead: ReadInFlight<T>;
  readonly #broughtIds = new Set<string>();
  #state: SyncState;
  #route: Route<T>;
  /** Undefined until the first answer. */
  #since: number | null | undefined;
  /** True while the pass sees every row that the server has, and so may remove the others. */
  #seesAll: boolean;
  #isSecondRun = false;

  constructor(sync: Sync<T>, state: SyncState) {
    const { position, changes } = state;
    this.#sync = sync;
    this.#start = this.#state = state;
    this.#startedAt = position?.startedAt ?? Date.now();
    this.#beganEmpty = position?.beganEmpty ?? sync.rows.count() === 0;
    this.#since = position?.since;
    this.#seesAll = !position && !changes;
    this.#route = new Route(sync, state);
    this.#wholeRead = this.#startRead();
  }

  /** Emits once. It errors for a refusal, a bad page, a fault in an option, or full storage. */
  run(): Observable<PassEnd> {
    let received: Received<T> | undefined;
    // A loop in place of recursion, since an interceptor may answer thousands of pages at once.
    return defer(() => untracked(() => this.#stepAfter(received))).pipe(
      tap((step) => (received = isEnd(step) ? undefined : step)),
      repeat(),
      filter(isEnd),
      take(1),
      finalize(() => this.#openReads.forEach((read) => this.#finishRead(read))),
    );
  }

  #stepAfter(received: Received<T> | undefined): Observable<Step<T>> {
    if (!this.#sync.rows.cache.isCurrent()) return of({ kind: 'local' });
    if (!received) return this.#ask();
    if (received.kind === 'failure') return of(this.#endAfter(received.failure));

    const { page, read } = received;
    if (this.#since === undefined) this.#since = sinceOf(page.response);
    this.#seesAll &&= page.isComplete;
    try {
      if (!this.#route.advance(page)) {
        return this.#store(page, read).pipe(switchMap(() => this.#end(page)));
      }
    } catch (error) {
      // The rows are good. Only the way on is not known, so the position stays where it was.
      return this.#store(page, read).pipe(switchMap(() => throwError(() => error)));
    }
    const stored = this.#store(page, read, this.#progress());
    return merge(
      stored.pipe(ignoreElements()),
      defer(() => this.#ask()),
    ).pipe(last());
  }

  #ask(): Observable<Received<T>> {
    const { endpoint, options } = this.#sync;
    const read = this.#startRead();
    return askForPage(endpoint, options, this.#route.params).pipe(
      map((reply) =>
        reply.kind === 'data'
          ? { kind: 'page', page: reply.value, read }
          : { kind: 'failure', failure: reply },
      ),
    );
  }

  #endAfter(failure: ReadFailure): PassEnd {
    if (failure.kind === 'outage') return failure;
    const status = 'status' in failure ? (failure.status ?? 0) : 0;
    const { position, changes } = this.#start;
    const isResuming = position?.pageNumber === this.#route.pageNumber;
    if (status === 410 || (isResuming && STALE_POSITION.includes(status))) {
      this.#save(withoutPosition(this.#state));
      if (position || changes) throw new StartOver('', { cause: failure.error });
    }
    throw failure.error;
  }

  /** What is known once the page that was just passed is stored. */
  #progress(): Partial<SyncState> {
    const { params, pageNumber, rowCount } = this.#route;
    const position = {
      query: params.toString(),
      pageNumber,
      startedAt: this.#startedAt,
      since: this.#since ?? null,
      beganEmpty: this.#beganEmpty,
    };
    return { position, loadedCount: rowCount };
  }

  #store(page: Page<T>, read: ReadInFlight<T>, progress?: Partial<SyncState>): Observable<void> {
    const { rows } = this.#sync;
    if (this.#seesAll) for (const id of page.changes.keys()) this.#broughtIds.add(id);
    return rows.cache.inTurn(() =>
      this.#write(rows.store(read, page.changes, page.derivesIds)).pipe(
        map((storedCount) => this.#save({ ...this.#state, ...progress, storedCount })),
        finalize(() => this.#finishRead(read)),
      ),
    );
  }

  /** Follows a write of rows, and emits how many the store must have from then on. */
  #write(write: Observable<number>): Observable<number> {
    const { rows } = this.#sync;
    return write.pipe(
      catchError((error: unknown) => {
        this.#save(withoutPosition(this.#state));
        throw error;
      }),
      map((addedCount) => {
        if (rows.cache.isCurrent()) this.#assertNotWiped(addedCount);
        return rows.keptCount();
      }),
    );
  }

  #assertNotWiped(addedCount: number): void {
    const { rows } = this.#sync;
    // The log has counted the rows that were deleted on the server's word.
    const expectedCount = Math.min(this.#state.storedCount, rows.state()?.storedCount ?? Infinity);
    const survivorCount = rows.count() - addedCount;
    if (survivorCount >= expectedCount) return;

    const endedPasses = survivorCount > 0 ? this.#state.endedPasses : 0;
    this.#save({ ...withoutPosition(this.#state), endedPasses, storedCount: rows.keptCount() });
    const problem = 'rows were removed from the store, or expired, while a pass ran';
    throw new StartOver('', { cause: new StorageError('unavailable', rows.owner.url, problem) });
  }

  #end({ response }: Page<T>): Observable<Step<T>> {
    const { rows } = this.#sync;
    if (!rows.cache.isCurrent()) return of({ kind: 'local' });
    const missedIds = this.#seesAll ? rows.missedIds(this.#wholeRead, this.#broughtIds) : [];
    // Offset pages skip a row when an earlier one is deleted meanwhile.
    if (missedIds.length > 0 && this.#route.pageNumber > 1 && !this.#isSecondRun) {
      this.#isSecondRun = true;
      this.#route = new Route(this.#sync, this.#start);
      return this.#ask();
    }

    const changes = changesAfter(this.#sync, this.#since ?? null, response);
    return rows.cache.inTurn(() =>
      this.#write(rows.remove(this.#wholeRead, missedIds)).pipe(
        map((storedCount) => {
          rows.saveEnd({ ...this.#stateAtEnd(), changes, storedCount }, this.#startedAt);
          return { kind: 'answered' };
        }),
      ),
    );
  }

  #stateAtEnd(): SyncState {
    const state = this.#state;
    // A first pass that was cut off had no old rows to remove, and so counts as whole too.
    const wasWhole = this.#seesAll || (this.#beganEmpty && !state.changes);
    return {
      ...state,
      position: undefined,
      loadedCount: this.#route.rowCount,
      endedPasses: state.endedPasses + 1,
      expires: this.#sync.rows.firstExpiry(),
      hasOtherRows: undefined,
      wholeAt: wasWhole ? this.#startedAt : state.wholeAt,
    };
  }

  #save(state: SyncState): void {
    this.#state = state;
    this.#sync.rows.save(state);
  }

  #startRead(): ReadInFlight<T> {
    const read = this.#sync.rows.startRead();
    this.#openReads.add(read);
    return read;
  }

  #finishRead(read: ReadInFlight<T>): void {
    this.#openReads.delete(read);
    this.#sync.rows.cache.inFlight.finish(read);
  }
}

function isEnd<T>(step: Step<T>): step is PassEnd {
  return step.kind !== 'page' && step.kind !== 'failure';
}
