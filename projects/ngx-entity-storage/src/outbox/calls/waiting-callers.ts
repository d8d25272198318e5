import { inject } from '@angular/core';
import { STORAGE_EVENTS } from '../../storage/notices/storage-events';
import { injectAlarm } from '../../storage/timing/alarm';
import { Entry } from '../entries/entry';

/** Gets the entry once it is accepted or has failed. Without one, the write is still queued. */
export type CallerListener = (outcome?: Entry) => void;

interface Caller {
  readonly listener: CallerListener;
  readonly deadline: number;
  /** The entry that it waits for. */
  id: string;
}

/** The callers in this tab that still wait to hear of their write. */
export class WaitingCallers {
  /** A write that was folded has several. */
  readonly #callersById = new Map<string, Set<Caller>>();
  readonly #events = inject(STORAGE_EVENTS);
  readonly #alarm = injectAlarm(() => this.#releaseOverdue());
  #nextDeadline = Infinity;

  /** Waits for an entry for at most `timeout`. It returns the way to stop waiting. */
  add(id: string, timeout: number, listener: CallerListener): () => void {
    const caller = { id, listener, deadline: Date.now() + timeout };
    this.#join(caller);
    this.#setAlarm(Math.min(this.#nextDeadline, caller.deadline));
    return () => this.#remove(caller);
  }

  has(id: string): boolean {
    return this.#callersById.has(id);
  }

  /** Lets an entry's callers wait for another, into which it is folded. */
  move(id: string, newId: string): void {
    for (const caller of this.#callersById.get(id) ?? []) {
      caller.id = newId;
      this.#join(caller);
    }
    this.#callersById.delete(id);
  }

  release(id: string, outcome?: Entry): void {
    for (const caller of this.#callersById.get(id) ?? []) this.#tell(caller, outcome);
  }

  /** Lets all go, since the queue is not moving. */
  releaseAll(): void {
    for (const id of this.#callersById.keys()) this.release(id);
  }

  #releaseOverdue(): void {
    // The timer has run out, even if the clock has been set back meanwhile.
    const now = Math.max(Date.now(), this.#nextDeadline);
    let nextDeadline = Infinity;
    for (const caller of [...this.#callersById.values()].flatMap((callers) => [...callers])) {
      if (caller.deadline <= now) this.#tell(caller);
      else nextDeadline = Math.min(nextDeadline, caller.deadline);
    }
    this.#setAlarm(nextDeadline);
    this.#events.flush();
  }

  #tell(caller: Caller, outcome?: Entry): void {
    this.#remove(caller);
    this.#events.announce(() => caller.listener(outcome));
  }

  #join(caller: Caller): void {
    const callers = this.#callersById.get(caller.id) ?? new Set();
    this.#callersById.set(caller.id, callers.add(caller));
  }

  #remove(caller: Caller): void {
    const callers = this.#callersById.get(caller.id);
    callers?.delete(caller);
    if (callers?.size === 0) this.#callersById.delete(caller.id);
    if (this.#callersById.size === 0) this.#setAlarm(Infinity);
  }

  #setAlarm(time: number): void {
    this.#nextDeadline = time;
    this.#alarm(time);
  }
}
