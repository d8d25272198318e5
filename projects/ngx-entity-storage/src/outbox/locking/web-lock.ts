import { DestroyRef, inject } from '@angular/core';
import { AllowedSilence, LockRequest } from './held-lock';
import { HolderWatch } from './holder-watch';

/** A lock that was granted. */
interface Grant {
  release(): void;
  /** Aborts if another tab takes the lock. */
  readonly lost: AbortController;
}

/** A Web Lock that is taken from a holder which no longer answers. */
export class WebLock {
  readonly #name: string;
  readonly #locks: LockManager;
  readonly #watch: HolderWatch;
  #grant?: Grant;

  constructor(name: string, locks: LockManager, allowedSilence: AllowedSilence) {
    this.#name = name;
    this.#locks = locks;
    this.#watch = new HolderWatch(name, locks, allowedSilence);
    inject(DestroyRef).onDestroy(() => this.#grant?.lost.abort());
  }

  /** False if the browser refuses Web Locks. */
  async run(request: LockRequest): Promise<boolean> {
    let isAllowed = false;
    try {
      await this.#watch.whileAnswering(() => {
        isAllowed = true;
        return this.#waitAndWork(request);
      });
    } catch (error) {
      if (isAllowed) throw error;
    }
    return isAllowed;
  }

  async #waitAndWork(request: LockRequest): Promise<void> {
    const { work, channel, resting } = request;
    if (resting.aborted) return;
    channel.messages.subscribe((message) => {
      if (message === 'alive') this.#watch.onAnswer();
      if (message === 'ping' && this.#grant && !resting.aborted) channel.post('alive');
    });
    const grant = await this.#acquire(request);
    if (!grant) return;
    this.#grant = grant;
    resting.addEventListener('abort', () => grant.release());
    try {
      const lost = grant.lost.signal;
      if (!resting.aborted) await work({ isHeld: async () => !lost.aborted, lost });
    } finally {
      grant.release();
      this.#grant = undefined;
    }
  }

  /** Waits for the lock, or takes it from a silent holder. Undefined if the page rests first. */
  #acquire({ channel, resting }: LockRequest): Promise<Grant | undefined> {
    return new Promise<Grant | undefined>((resolve, reject) => {
      const waiting = new AbortController();
      resting.addEventListener('abort', () => waiting.abort());
      this.#request({ signal: waiting.signal }).then(resolve, (error: unknown) => {
        if (resting.aborted) resolve(undefined);
        else if (!waiting.signal.aborted) reject(error);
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
