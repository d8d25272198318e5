import { inject } from '@angular/core';
import { WEB_LOCKS } from '../../storage/tokens';
import { OUTBOX_PLATFORM } from '../database/outbox-platform';
import { HandOver } from './hand-over';
import { LockedWork } from './held-lock';
import { Lease } from './lease';
import { WebLock } from './web-lock';

/** With the time that it takes to notice, a silent tab holds up the queue for ten seconds. */
const SILENCE = 8000;
/** The tab may only be showing a dialog, and to send its `POST` again could make a second row. */
const SILENCE_AFTER_POST = 120_000;

/**
 * Runs work while no other tab does. It resolves once the work has ended or the lock is lost, and
 * without having run it if the page comes to rest first.
 */
export type SenderLock = (work: LockedWork) => Promise<void>;

/**
 * A Web Lock, or where there are none, as on plain HTTP, a lease in the ledger.
 *
 * @param isPostOnItsWay Whether the tab that holds the lock has sent a `POST`, and has no answer.
 */
export function injectSenderLock(name: string, isPostOnItsWay: () => boolean): SenderLock {
  const { window } = inject(OUTBOX_PLATFORM);
  const allowedSilence = (): number => (isPostOnItsWay() ? SILENCE_AFTER_POST : SILENCE);
  const locks = inject(WEB_LOCKS);
  const webLock = locks && new WebLock(name, locks, allowedSilence);
  const lease = new Lease(name, allowedSilence);
  const handOver = new HandOver(name, window);
  return (work) =>
    handOver.run(work, async (request) => {
      const isAllowed = await webLock?.run(request);
      // A browser can have the API and still refuse it.
      if (!isAllowed) await lease.run(request);
    });
}
