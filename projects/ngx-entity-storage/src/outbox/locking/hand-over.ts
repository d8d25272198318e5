import { inject } from '@angular/core';
import { filter, firstValueFrom, switchMap, take } from 'rxjs';
import { PAGE_REST } from '../../storage/notices/page-rest';
import { HeldLock, LockedWork, LockRequest } from './held-lock';
import { openSenderChannel, SenderChannel } from './sender-channel';

/**
 * Keeps a page that is frozen, or is being left, from holding the lock or standing in line for it.
 * A request that has left goes on unless another tab takes over, so a lone tab sends nothing twice.
 */
export class HandOver {
  readonly #name: string;
  readonly #window: Window | null;
  readonly #rest = inject(PAGE_REST);
  readonly #whenAwake = this.#rest.isResting$.pipe(
    filter((isResting) => !isResting),
    take(1),
  );

  constructor(name: string, window: Window | null) {
    this.#name = name;
    this.#window = window;
  }

  async run(work: LockedWork, underLock: (request: LockRequest) => Promise<void>): Promise<void> {
    if (this.#rest.isResting) await firstValueFrom(this.#whenAwake);
    const resting = new AbortController();
    const watching = this.#rest.isResting$.subscribe((isResting) => isResting && resting.abort());
    const channel = openSenderChannel(this.#window, this.#name);
    try {
      await underLock({
        channel,
        resting: resting.signal,
        work: (lock) => {
          channel.post('taken');
          return work(this.#untilRest(lock, channel, resting.signal));
        },
      });
    } finally {
      watching.unsubscribe();
      channel.close();
    }
  }

  #untilRest(lock: HeldLock, channel: SenderChannel, resting: AbortSignal): HeldLock {
    const lost = new AbortController();
    lock.lost.addEventListener('abort', () => lost.abort());
    channel.messages
      .pipe(
        filter((message) => message === 'taken' && resting.aborted),
        // A frozen page still gets messages, but could not finish a transaction that it began.
        switchMap(() => this.#whenAwake),
      )
      .subscribe(() => lost.abort());
    return { isHeld: async () => !resting.aborted && lock.isHeld(), lost: lost.signal };
  }
}
