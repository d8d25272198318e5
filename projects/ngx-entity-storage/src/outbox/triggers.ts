import { DestroyRef, DOCUMENT, inject, Injectable } from '@angular/core';
import { NETWORK } from '../http/network/network';
import { injectAlarm } from '../storage/timing/alarm';
import { isMemoryFallback } from '../storage/web-storage/availability';
import { listen } from '../storage/notices/listen';
import { injectWindow, LOCAL_STORAGE } from '../storage/tokens';
import { readKey } from '../storage/web-storage/write-all';
import { LEDGER } from './database/ledger';
import { OUTBOX_PLATFORM } from './database/outbox-platform';
import { Queues } from './queues';

/** By this age, every tab has long seen that an entry is gone. */
const HOUR = 3_600_000;

/** Sets the outbox going: at start-up, when the network is back, and on return to the tab. */
@Injectable()
export class Triggers {
  /** Set during bootstrap. An initializer may be loading the token that the writes need. */
  initialized?: Promise<unknown>;

  readonly #queues = inject(Queues);
  readonly #ledger = inject(LEDGER);
  readonly #storage = inject(LOCAL_STORAGE);
  readonly #destroyRef = inject(DestroyRef);
  readonly #platform = inject(OUTBOX_PLATFORM);
  readonly #pruneAlarm = injectAlarm(() => this.#pruneLedger());

  constructor() {
    const window = injectWindow();
    const document = inject(DOCUMENT);
    if (!window || isMemoryFallback(this.#storage)) return;

    const onReturn = (): void => {
      if (document.visibilityState !== 'hidden') this.#queues.wake('return');
    };
    listen(window, 'focus', onReturn);
    listen(document, 'visibilitychange', onReturn);
    const subscription = inject(NETWORK).hints.subscribe((hint) => this.#queues.wake(hint));
    this.#destroyRef.onDestroy(() => subscription.unsubscribe());

    queueMicrotask(() => {
      const start = (): void => this.#start();
      // Angular reports an initializer that fails, and the application then never starts.
      if (this.initialized) this.initialized.then(start, () => undefined);
      else start();
    });
  }

  #start(): void {
    if (this.#destroyRef.destroyed) return;
    void this.#queues.drain('start');
    this.#pruneLedger();
  }

  #pruneLedger(): void {
    const isGone = (key: string): boolean => readKey(this.#storage, key) === null;
    void this.#ledger.prune(({ key, at }) => at < Date.now() - HOUR && isGone(key));
    this.#pruneAlarm(Date.now() + this.#platform.tidyingInterval);
  }
}
