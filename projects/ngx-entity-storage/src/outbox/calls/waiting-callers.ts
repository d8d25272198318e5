import { inject } from '@angular/core';
import { injectAlarm } from '../../storage/timing/alarm';
import { STORAGE_EVENTS } from '../../storage/notices/storage-events';
import { Entry } from '../entries/entry';

/** Gets the entry once it is accepted or has failed. Without one, the write is still queued. */
export type CallerListener = (outcome?: Entry) => void;

/** The callers in this tab that still wait to hear of their write. */
export class WaitingCallers {
  readonly #waiting = new Map<string, { listener: CallerListener; deadline: number }>();
  readonly #events = inject(STORAGE_EVENTS);
  readonly #alarm = injectAlarm(() => this.#releaseOverdue());
  #nextDeadline = Infinity;

  /** Waits for an entry for at most `timeout`. It returns the way to stop waiting. */
  add(id: string, timeout: number, listener: CallerListener): () => void {
    const deadline = Date.now() + timeout;
    this.#waiting.set(id, { listener, deadline });
    this.#setAlarm(Math.min(this.#nextDeadline, deadline));
    return () => this.#remove(id);
  }

  release(id: string, outcome?: Entry): void {
    const caller = this.#waiting.get(id);
    if (!caller) return;
    this.#remove(id);
    this.#events.announce(() => caller.listener(outcome));
  }

  /** Lets all go, since the queue is not moving. */
  releaseAll(): void {
    for (const id of this.#waiting.keys()) this.release(id);
  }

  #releaseOverdue(): void {
    // The timer has run out, even if the clock has been set back meanwhile.
    const now = Math.max(Date.now(), this.#nextDeadline);
    let nextDeadline = Infinity;
    for (const [id, { deadline }] of this.#waiting) {
      if (deadline <= now) this.release(id);
      else nextDeadline = Math.min(nextDeadline, deadline);
    }
    this.#setAlarm(nextDeadline);
    this.#events.flush();
  }

  #remove(id: string): void {
    this.#waiting.delete(id);
    if (this.#waiting.size === 0) this.#setAlarm(Infinity);
  }

  #setAlarm(time: number): void {
    this.#nextDeadline = time;
    this.#alarm(time);
  }
}
