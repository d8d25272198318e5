import { inject, InjectionToken, NgZone } from '@angular/core';
import { NEVER, Observable, of, race, retry, switchMap, take, throwError } from 'rxjs';
import { PAGE_REST } from '../../storage/notices/page-rest';
import { Turns } from '../../storage/timing/turns';
import { WEB_LOCKS } from '../../storage/tokens';

/** How long a holder may store no page before it is taken for stuck. It doubles after each loss. */
const FIRST_PATIENCE = 15_000;

/** Another tab's copy of localStorage lags, and it has to find the state that a pass has left. */
const HANDOVER_DELAY = 100;

const STOLEN = /* @__PURE__ */ Symbol();

/**
 * Lets one pass of a sync run at a time: in all tabs, or without Web Locks, in this one. Passes that
 * overlap waste requests, but each stores only a position that its own pages have earned.
 */
export class PassLock {
  readonly #zone = inject(NgZone);
  readonly #locks = inject(WEB_LOCKS);
  readonly #pageRest = inject(PAGE_REST);
  readonly #turnsByName = new Map<string, Turns>();

  /**
   * Runs work, which emits once, under the lock. If the lock is taken away, it is run again later.
   *
   * @param progress Gives something else whenever the holder has come further.
   */
  run<R>(name: string, progress: () => unknown, work: () => Observable<R>): Observable<R> {
    const locks = this.#locks;
    const inTabs = locks ? () => this.#runInTabs(locks, name, progress, work) : work;
    return this.#holdTurn(name).pipe(switchMap(inTabs), take(1));
  }

  #runInTabs<R>(
    locks: LockManager,
    name: string,
    progress: () => unknown,
    work: () => Observable<R>,
  ): Observable<R> {
    let patience = FIRST_PATIENCE;
    const stalls = new Observable<void>((subscriber) => {
      let [last, lastAt] = [progress(), Date.now()];
      const check = (): void => {
        if (progress() !== last) [last, lastAt] = [progress(), Date.now()];
        if (Date.now() - lastAt >= patience) subscriber.next();
      };
      const timer = this.#zone.runOutsideAngular(() => setInterval(check, 1000));
      return () => clearInterval(timer);
    });
    const steal = stalls.pipe(
      take(1),
      switchMap(() => this.#holdLock(locks, name, true)),
    );
    const waitAgain = (error: unknown): Observable<unknown> => {
      patience *= 2;
      return error === STOLEN ? of(null) : throwError(() => error);
    };
    const held = race(this.#holdLock(locks, name, false), steal).pipe(
      switchMap(work),
      retry({ delay: waitAgain }),
    );
    // A frozen page would keep the lock, and do nothing with it.
    return this.#pageRest.isResting$.pipe(switchMap((isResting) => (isResting ? NEVER : held)));
  }

  /** Emits when it is this subscriber's turn, which lasts until it unsubscribes. */
  #holdTurn(name: string): Observable<void> {
    const turns = this.#turnsByName.get(name) ?? new Turns();
    this.#turnsByName.set(name, turns);
    return new Observable((subscriber) => {
      const turn = new Observable<void>((holder) => {
        subscriber.add(() => holder.complete());
        subscriber.next();
      });
      turns.take(() => turn).subscribe();
    });
  }

  /** Emits when the lock is granted, and holds it until the subscriber leaves. */
  #holdLock(locks: LockManager, name: string, steal: boolean): Observable<void> {
    return new Observable((subscriber) => {
      const waiting = new AbortController();
      let release: (() => void) | undefined;
      const enter = (): void => this.#zone.run(() => subscriber.next());
      const hold = (): Promise<void> | undefined =>
        subscriber.closed
          ? undefined
          : new Promise((resolve) => {
              release = resolve;
              enter();
            });
      // The browser rejects a holder whose lock is taken. It may also refuse Web Locks altogether.
      const onRejected = (): void => (release ? subscriber.error(STOLEN) : enter());
      locks.request(name, steal ? { steal } : { signal: waiting.signal }, hold).catch(onRejected);
      return () => {
        waiting.abort();
        // A page that goes to rest runs no more timers.
        if (this.#pageRest.isResting) release?.();
        else this.#zone.runOutsideAngular(() => release && setTimeout(release, HANDOVER_DELAY));
      };
    });
  }
}

export const PASS_LOCK: InjectionToken<PassLock> = /* @__PURE__ */ new InjectionToken('PASS_LOCK', {
  factory: () => new PassLock(),
});
