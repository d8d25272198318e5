import { computed, inject, Injectable, Signal, untracked } from '@angular/core';
import { Observable } from 'rxjs';
import { discard, retry } from './commands';
import { Entry } from './entry';
import { OutboxEvent, QueuedWrite, toQueuedWrite } from './queued-write';
import { Queues } from './queues';

/**
 * The writes that the server has not accepted yet. It needs `withOutbox()`, and is the same in
 * every tab.
 *
 * @example
 * ```ts
 * const outbox = inject(Outbox);
 * const unsaved = computed(() => outbox.pending().length + outbox.failed().length);
 * ```
 */
@Injectable()
export class Outbox {
  readonly #queues = inject(Queues);

  /** The writes that are still to be sent, in order. */
  readonly pending: Signal<readonly QueuedWrite[]> = this.#inState('pending');

  /** The writes that the server refused. Each stays until `retry` or `discard`. */
  readonly failed: Signal<readonly QueuedWrite[]> = this.#inState('failed');

  /** True after a 401, until `flush()`, start-up, a namespace change or any 2xx. */
  readonly paused: Signal<boolean> = computed(() => {
    const queue = this.#queues.current();
    return queue?.journal.head()?.wait === 'auth' && !queue.sender.skipped().includes('auth');
  });

  /** Each write that is queued, sent or has failed. It does not replay. */
  readonly events$: Observable<OutboxEvent> = this.#queues.events.asObservable();

  /** Ends a pause and tries now. It resolves when nothing more can be sent, and never rejects. */
  flush(): Promise<void> {
    return untracked(() => {
      const delivery = this.#queues.current()?.sender.delivery;
      // A request that is on its way counts as the try, unless it left with the old token.
      return delivery && !delivery.answered
        ? this.#queues.drain('auth')
        : this.#queues.drain('offline', 'backoff', 'server', 'auth');
    });
  }

  /**
   * Puts a failed write back in its place in the queue.
   *
   * @param options `body` replaces the write's own. `force` leaves out `If-Match`.
   * @example
   * ```ts
   * outbox.retry(conflict.id, { force: true });
   * ```
   */
  retry(id: string, options?: { body?: unknown; force?: boolean }): void {
    untracked(() => retry(this.#queues.current()?.journal, id, options?.body, options?.force));
  }

  /** Drops a pending or failed write, and rolls the view back. It cannot recall a request. */
  discard(id: string): void {
    untracked(() => discard(this.#queues.current()?.journal, id));
  }

  #inState(state: Entry['state']): Signal<readonly QueuedWrite[]> {
    return computed(() => {
      const journal = this.#queues.current()?.journal;
      const entries = journal?.view().filter((entry) => entry.state === state) ?? [];
      return entries.map((entry) => toQueuedWrite(entry, journal?.realIds ?? new Map()));
    });
  }
}
