import { DestroyRef, DOCUMENT, inject, Injectable } from '@angular/core';
import { Network } from '../http/network';
import { injectAlarm } from '../storage/alarm';
import { isMemoryFallback } from '../storage/availability';
import { listen } from '../storage/listen';
import { injectWindow, ISOLATED_STORAGE, LOCAL_STORAGE } from '../storage/tokens';
import { LEDGER } from './ledger';
import { Queues } from './queues';

/** By this age, every tab has long seen that an entry is gone. */
const HOUR = 3_600_000;

/** Sets the outbox going: at start-up, when the network is back, and on return to the tab. */
@Injectable()
export class Triggers {
  /** Set during bootstrap. An initializer may be loading the token that the writes need. */
  initialized?: Promise<unknown>;

  constructor() {
    const [window, document, destroyRef] = [injectWindow(), inject(DOCUMENT), inject(DestroyRef)];
    const [queues, network] = [inject(Queues), inject(Network)];
    const [ledger, storage] = [inject(LEDGER), inject(LOCAL_STORAGE)];
    if (!window || isMemoryFallback(storage)) return;

    const onReturn = (): void => {
      if (document.visibilityState !== 'hidden') queues.wake('offline', 'backoff');
    };
    listen(window, 'focus', onReturn);
    listen(document, 'visibilitychange', onReturn);
    const subscription = network.hints.subscribe((hint) =>
      queues.wake('offline', hint === 'online' ? 'backoff' : 'auth'),
    );
    destroyRef.onDestroy(() => subscription.unsubscribe());

    const prune = (): void => {
      void ledger.prune(({ key, at }) => at < Date.now() - HOUR && storage.getItem(key) === null);
      pruneAt(Date.now() + HOUR);
    };
    // Under the mock the ledger goes with the test, and a timer would only be in the way.
    const isolated = inject(ISOLATED_STORAGE, { optional: true });
    const pruneAt = injectAlarm(prune);
    queueMicrotask(async () => {
      // Angular reports an initializer that fails, and the application then never starts.
      if (this.initialized)
        await new Promise((started) => this.initialized?.then(started, () => undefined));
      if (destroyRef.destroyed) return;
      void queues.drain('offline', 'backoff', 'auth');
      if (!isolated) prune();
    });
  }
}
