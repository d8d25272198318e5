import { inject } from '@angular/core';
import { injectAlarm } from '../storage/alarm';
import { StorageEvents } from '../storage/storage-events';
import { Entry } from './entry';

/** Gets the entry once it is sent or has failed. Without one, the write is simply still queued. */
export type Settle = (outcome?: Entry) => void;

/** The callers in this tab that still wait to hear of their write. */
export class Callers {
  readonly #waiting = new Map<string, { settle: Settle; deadline: number }>();
  readonly #events = inject(StorageEvents);
  #nextDeadline = Infinity;
  readonly #alarm = injectAlarm(() => {
    // The timer has run out, even if the clock has been set back meanwhile.
    const now = Math.max(Date.now(), this.#nextDeadline);
    this.#nextDeadline = Infinity;
    for (const [id, { deadline }] of this.#waiting) {
      if (deadline <= now) this.settle(id);
      else this.#nextDeadline = Math.min(this.#nextDeadline, deadline);
    }
    this.#alarm(this.#nextDeadline);
    this.#events.flush();
  });

  /** Waits for an entry for at most `timeout`. It returns the way to stop waiting. */
  add(id: string, timeout: number, settle: Settle): () => void {
    const deadline = Date.now() + timeout;
    this.#waiting.set(id, { settle, deadline });
    this.#alarm((this.#nextDeadline = Math.min(this.#nextDeadline, deadline)));
    return () => this.#remove(id);
  }

  settle(id: string, outcome?: Entry): void {
    const caller = this.#waiting.get(id);
    this.#remove(id);
    if (caller) this.#events.announce(() => caller.settle(outcome));
  }

  /** Lets all go, since the queue is not moving. */
  release(): void {
    for (const id of this.#waiting.keys()) this.settle(id);
  }

  #remove(id: string): void {
    this.#waiting.delete(id);
    if (!this.#waiting.size) this.#alarm((this.#nextDeadline = Infinity));
  }
}
