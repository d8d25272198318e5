import { DestroyRef, DOCUMENT, inject, InjectionToken, untracked } from '@angular/core';
import { merge, Observable, Subject } from 'rxjs';
import { NETWORK, NetworkHint } from '../../http/network/network';
import { listen } from '../../storage/notices/listen';
import { StorageError } from '../../storage/storage-error';
import { injectAlarm } from '../../storage/timing/alarm';
import { injectWindow, RECOVERY } from '../../storage/tokens';
import { Answered, Unanswered } from './resource-state';

const FIRST_RETRY_DELAY = 1000;
const LONGEST_RETRY_DELAY = 60_000;
/** An interceptor may make a request for each retry, whose success would bring on the next. */
const MAX_RETRIES_BY_SUCCESS = 5;

/** Emits when the user comes back to the tab. All resources share its listeners. */
const RETURNS_TO_TAB = /* @__PURE__ */ new InjectionToken<Observable<'return'>>('RETURNS_TO_TAB', {
  factory: () => {
    const returns = new Subject<'return'>();
    const window = injectWindow();
    const onReturn = (): void => {
      if (window?.document.visibilityState !== 'hidden') returns.next('return');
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

type Hint = NetworkHint | 'return';

interface LoadEnd extends Pick<Unanswered, 'retryAfter'> {
  readonly kind: Answered['kind'] | Unanswered['kind'] | 'failed';
}

/** Decides when a resource loads again by itself: after an outage, and once its value is old. */
export class Reloads {
  readonly #network = inject(NETWORK);
  readonly #document = inject(DOCUMENT);
  readonly #recovers = inject(RECOVERY);
  readonly #alarm = injectAlarm(() => this.#reloadIfDue());
  readonly #resource: Reloadable;
  readonly #refreshEvery: number;

  /** Undefined while the resource is idle or loading. */
  #lastLoad?: LoadEnd & { readonly endedAt: number; readonly retryAt: number };
  #outagesInARow = 0;
  /** How many retries in a row the successes of other requests have started. */
  #retriesBySuccess = 0;
  /** The reason to try again that has come since the latest load started, if any. */
  #hint?: Hint;

  constructor(resource: Reloadable, refreshEvery = Infinity) {
    if (typeof refreshEvery !== 'number' || !(refreshEvery > 0)) {
      throw new StorageError('invalid', 'refreshEvery', 'it must be a number above 0');
    }
    this.#resource = resource;
    // The server renders once.
    this.#refreshEvery = injectWindow() ? refreshEvery : Infinity;

    const returnsToTab = inject(RETURNS_TO_TAB);
    const subscription = this.#network.returns.subscribe(() => {
      const kind = this.#lastLoad?.kind;
      if (kind === 'unusable' || (kind === 'outage' && !this.#recovers)) this.#reload();
    });
    subscription.add(returnsToTab.subscribe(() => this.#reloadIfDue()));
    if (this.#recovers) {
      subscription.add(
        merge(this.#network.hints, returnsToTab).subscribe((hint) => this.#onHint(hint)),
      );
    }
    inject(DestroyRef).onDestroy(() => subscription.unsubscribe());
  }

  /** Called when a load starts, or nothing is wanted any more. */
  cancel({ isBackground }: { readonly isBackground?: boolean }): void {
    this.#lastLoad = undefined;
    this.#hint = undefined;
    if (!isBackground) this.#outagesInARow = 0;
    this.#alarm(Infinity);
  }

  /** Called when a load has ended. */
  plan({ kind, retryAfter = 0 }: LoadEnd): void {
    const retries = kind === 'outage' && this.#recovers;
    this.#outagesInARow = retries ? this.#outagesInARow + 1 : 0;
    if (!retries) this.#retriesBySuccess = 0;
    const endedAt = Date.now();
    // The end of `workOffline` is a hint, and until then no request would leave.
    const waitsForHint = !retries || this.#network.workingOffline();
    const delay = waitsForHint ? Infinity : Math.max(backoff(this.#outagesInARow), retryAfter);
    this.#lastLoad = { kind, retryAfter, endedAt, retryAt: endedAt + delay };
    this.#alarm(this.#dueAt());
    if (this.#hint) this.#onHint(this.#hint);
  }

  #onHint(hint: Hint): void {
    this.#hint = hint;
    if (this.#lastLoad?.kind !== 'outage') return;
    const { endedAt, retryAfter } = this.#lastLoad;
    if (retryAfter && Date.now() < endedAt + retryAfter) return;
    if (hint === 'success' && ++this.#retriesBySuccess > MAX_RETRIES_BY_SUCCESS) return;
    this.#reload();
  }

  #reloadIfDue(): void {
    if (this.#document.visibilityState === 'hidden') return;
    const dueAt = this.#dueAt();
    if (dueAt > Date.now()) return this.#alarm(dueAt);
    this.#retriesBySuccess = 0;
    this.#reload();
  }

  #dueAt(): number {
    if (!this.#lastLoad) return Infinity;
    const { endedAt, retryAt, retryAfter = 0 } = this.#lastLoad;
    if (this.#refreshEvery === Infinity) return retryAt;
    // Another tab may have fetched the value since. A time in the future is from a wrong clock.
    const fetchedAt = untracked(() => this.#resource.fetchedAt()) ?? 0;
    const renewedAt = fetchedAt > Date.now() ? endedAt : Math.max(endedAt, fetchedAt);
    const refreshAt = Math.max(renewedAt + this.#refreshEvery, endedAt + retryAfter);
    return Math.min(retryAt, refreshAt);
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
