import { DestroyRef, DOCUMENT, inject, InjectionToken, untracked } from '@angular/core';
import { merge, Observable, Subject } from 'rxjs';
import { NETWORK } from '../../http/network/network';
import { listen } from '../../storage/notices/listen';
import { StorageError } from '../../storage/storage-error';
import { injectAlarm } from '../../storage/timing/alarm';
import { injectWindow, RECOVERY } from '../../storage/tokens';
import { Answered, Unanswered } from './resource-state';

const FIRST_RETRY_DELAY = 1000;
const LONGEST_RETRY_DELAY = 60_000;

/** Emits when the user comes back to the tab. All resources share its listeners. */
const RETURNS_TO_TAB = /* @__PURE__ */ new InjectionToken<Observable<unknown>>('RETURNS_TO_TAB', {
  factory: () => {
    const returns = new Subject<void>();
    const window = injectWindow();
    const onReturn = (): void => {
      if (window?.document.visibilityState !== 'hidden') returns.next();
    };
    listen(window, 'focus', onReturn);
    listen(window && window.document, 'visibilitychange', onReturn);
    return returns;
  },
});

/** What `Reloads` needs of its resource. */
export interface Reloadable {
  fetchedAt(): number | null;
  reload(): void;
}

type LoadEnd = Pick<Answered | Unanswered, 'kind'> & Pick<Unanswered, 'retryAfter'>;

/** Decides when a resource loads again by itself: after an outage, and once its value is old. */
export class Reloads {
  readonly #network = inject(NETWORK);
  readonly #document = inject(DOCUMENT);
  readonly #recovers = inject(RECOVERY);
  readonly #alarm = injectAlarm(() => this.#reloadIfDue());
  readonly #resource: Reloadable;
  readonly #refreshEvery: number;

  /** Undefined while the resource is idle, loading or refused. */
  #lastLoad?: LoadEnd & { readonly endedAt: number; readonly retryAt: number };
  #outagesInARow = 0;
  /** Whether a reason to try again has come since the latest load started. */
  #hasHint = false;

  constructor(resource: Reloadable, refreshEvery = Infinity) {
    if (typeof refreshEvery !== 'number' || !(refreshEvery > 0)) {
      throw new StorageError('invalid', 'refreshEvery', 'it must be a number above 0');
    }
    this.#resource = resource;
    // The server renders once.
    this.#refreshEvery = injectWindow() ? refreshEvery : Infinity;

    const returnsToTab = inject(RETURNS_TO_TAB);
    const subscription = this.#network.returns.subscribe(() => {
      if (this.#lastLoad?.kind === 'outage' || this.#lastLoad?.kind === 'unusable') this.#reload();
    });
    subscription.add(returnsToTab.subscribe(() => this.#reloadIfDue()));
    if (this.#recovers) {
      subscription.add(merge(this.#network.hints, returnsToTab).subscribe(() => this.#onHint()));
    }
    inject(DestroyRef).onDestroy(() => subscription.unsubscribe());
  }

  /** Called when a load starts, or nothing is wanted any more. */
  cancel({ isBackground }: { readonly isBackground?: boolean }): void {
    this.#lastLoad = undefined;
    this.#hasHint = false;
    if (!isBackground) this.#outagesInARow = 0;
    this.#alarm(Infinity);
  }

  /** Called when a load has ended. */
  plan({ kind, retryAfter = 0 }: LoadEnd): void {
    const retries = kind === 'outage' && this.#recovers;
    this.#outagesInARow = retries ? this.#outagesInARow + 1 : 0;
    const endedAt = Date.now();
    // The end of `workOffline` is a hint, and until then no request would leave.
    const waitsForHint = !retries || this.#network.workingOffline();
    const delay = waitsForHint ? Infinity : Math.max(backoff(this.#outagesInARow), retryAfter);
    this.#lastLoad = { kind, retryAfter, endedAt, retryAt: endedAt + delay };
    this.#alarm(this.#dueAt());
    if (this.#hasHint) this.#onHint();
  }

  #onHint(): void {
    this.#hasHint = true;
    if (this.#lastLoad?.kind !== 'outage') return;
    const { endedAt, retryAfter } = this.#lastLoad;
    if (!retryAfter || endedAt + retryAfter <= Date.now()) this.#reload();
  }

  #reloadIfDue(): void {
    if (this.#document.visibilityState === 'hidden') return;
    const dueAt = this.#dueAt();
    if (dueAt <= Date.now()) this.#reload();
    else this.#alarm(dueAt);
  }

  #dueAt(): number {
    if (!this.#lastLoad) return Infinity;
    const { endedAt, retryAt } = this.#lastLoad;
    if (this.#refreshEvery === Infinity) return retryAt;
    // Another tab may have fetched the value since. A time in the future is from a wrong clock.
    const fetchedAt = untracked(() => this.#resource.fetchedAt()) ?? 0;
    const renewedAt = fetchedAt > Date.now() ? endedAt : Math.max(endedAt, fetchedAt);
    return Math.min(retryAt, renewedAt + this.#refreshEvery);
  }

  #reload(): void {
    this.cancel({ isBackground: true });
    this.#resource.reload();
  }
}

function backoff(outagesInARow: number): number {
  const delay = Math.min(FIRST_RETRY_DELAY * 2 ** (outagesInARow - 1), LONGEST_RETRY_DELAY);
  // The clients that one outage has cut off should not all come back at one moment.
  return Math.round(delay * (1 - Math.random() / 4));
}
