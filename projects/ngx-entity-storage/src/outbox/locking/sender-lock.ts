import { inject } from '@angular/core';
import { injectWindow, ISOLATED_STORAGE } from '../../storage/tokens';
import { LockedWork } from './held-lock';
import { Lease } from './lease';
import { WebLock } from './web-lock';

/** Runs work while no other tab does. It resolves once the work has ended, or the lock is lost. */
export type SenderLock = (work: LockedWork) => Promise<void>;

/** A Web Lock, or where there are none, as on plain HTTP, a lease in the ledger. */
export function injectSenderLock(name: string): SenderLock {
  const window = inject(ISOLATED_STORAGE, { optional: true }) ? null : injectWindow();
  const locks = window?.navigator.locks;
  const webLock = locks && new WebLock(name, locks, window);
  const lease = new Lease(name, window);
  return async (work) => {
    const wasGranted = await webLock?.run(work);
    // A browser can have the API and still refuse it.
    if (!wasGranted) await lease.run(work);
  };
}
