import { DestroyRef, inject } from '@angular/core';
import { LockedWork } from './held-lock';
import { HolderWatch } from './holder-watch';
import { openSenderChannel, SenderChannel } from './sender-channel';

/** A lock that was granted. */
interface Grant {
  release(): void;
  /** Aborts if another tab takes the lock. */
  readonly lost: AbortController;
}

/** A Web Lock that is taken from a holder which no longer answers, as a frozen tab does not. */
export class WebLock {
  readonly #name: string;
  readonly #locks: LockManager;
  readonly #window: Window;
  readonly #watch: HolderWatch;
  #grant?: Grant;

  constructor(name: string, locks: LockManager, window: Window) {
    this.#name = name;
    this.#locks = locks;
    this.#window = window;
    this.#watch = new HolderWatch(name, locks);
    inject(DestroyRef).onDestroy(() => this.#grant?.lost.abort());
  }

  /** False if the browser refuses Web Locks. */
  async run(work: LockedWork): Promise<boolean> {
    let isAllowed = false;
    try {
      await this.#watch.whileAnswering(() => {
        isAllowed = true;
        return this.#waitAndWork(work);
      });
    } catch (error) {
      if (isAllowed) throw error;
    }
    return isAllowed;
  }

  async #waitAndWork(work: LockedWork): Promise<void> {
    const channel = openSenderChannel(this.#window, this.#name, (message) => {
      if (message === 'alive') this.#watch.onAnswer();
      else if (this.#grant) channel.post('alive');
    });
    try {
      this.#grant = await this.#acquire(channel);
      const lost = this.#grant.lost.signal;
      await work({ isHeld: async () => !lost.aborted, lost });
    } finally {
      this.#grant?.release();
      this.#grant = undefined;
      channel.close();
    }
  }

  /** Waits for the lock, or takes it from a holder that has fallen silent. */
  #acquire(channel: SenderChannel): Promise<Grant> {
    return new Promise<Grant>((resolve, reject) => {
      const waiting = new AbortController();
      this.#request({ signal: waiting.signal }).then(resolve, (error: unknown) => {
        if (!waiting.signal.aborted) reject(error);
      });
      this.#watch.start(channel, () => {
        waiting.abort();
        return this.#request({ steal: true }).then(resolve, reject);
      });
    }).finally(() => this.#watch.stop());
  }

  #request(options: LockOptions): Promise<Grant> {
    return new Promise((resolve, reject) => {
      const lost = new AbortController();
      const hold = (): Promise<void> => new Promise((release) => resolve({ release, lost }));
      // The browser rejects the request of a holder whose lock is taken.
      this.#locks.request(this.#name, options, hold).catch((error: unknown) => {
        lost.abort();
        reject(error);
      });
    });
  }
}
