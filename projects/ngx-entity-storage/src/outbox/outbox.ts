import { computed, inject, Injectable, NgZone, Signal, untracked } from '@angular/core';
import { Observable } from 'rxjs';
import { CachedHttpService } from '../http/cached-http-service';
import { endpointOf } from '../http/endpoint';
import { inCallersZone } from '../http/network/in-callers-zone';
import { haveSameItems } from '../http/rows/entities-of';
import { EntityId } from '../store/entity-id';
import { READ_BACK } from './attempts/read-back-hooks';
import { Actions } from './calls/actions';
import { discard, retry } from './calls/commands';
import { OutboxRequest } from './calls/outbox-request';
import { Entry } from './entries/entry';
import { Queues } from './queues';
import { Services } from './sending/services';
import { OutboxEvent, QueuedWrite, toQueuedWrite } from './view/queued-write';

declare const ngDevMode: unknown;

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
  /**
   * What Angular calls the class in the error for a missing provider. A default provider that threw
   * would break `inject(Outbox, { optional: true })`, and a static field would keep the class in
   * every application.
   *
   * @internal
   */
  static get overriddenName(): string | undefined {
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      return 'Outbox: add provideLocalStorage(withOutbox()) to the providers';
    }
    return undefined;
  }

  readonly #queues = inject(Queues);
  readonly #actions = inject(Actions);
  readonly #services = inject(Services);
  readonly #readBack = inject(READ_BACK, { optional: true });
  readonly #zone = inject(NgZone);

  /** The writes that are still to be sent, in order. */
  readonly pending: Signal<readonly QueuedWrite[]> = this.#inState('pending');

  /** The writes that the server refused. Each stays until `retry` or `discard`. */
  readonly failed: Signal<readonly QueuedWrite[]> = this.#inState('failed');

  /** True once the session has ended, until `flush()`, start-up, a namespace change or any 2xx. */
  readonly paused: Signal<boolean> = computed(() => {
    const queue = this.#queues.current();
    return queue?.journal.head()?.wait === 'auth' && !queue.sender.skippedWaits().includes('auth');
  });

  /** Each write that is queued, sent or has failed. It does not replay. */
  readonly events$: Observable<OutboxEvent> = this.#queues.events.pipe(inCallersZone(this.#zone));

  /** Ends a pause and tries now. It resolves when nothing more can be sent, and never rejects. */
  flush(): Promise<void> {
    return untracked(() => {
      const delivery = this.#queues.current()?.sender.delivery;
      // A request that is on its way counts as the try, unless it left with the old token.
      const isOnItsWay = !!delivery && !delivery.isAnswered;
      return this.#queues.drain(isOnItsWay ? 'new-token' : 'flush');
    });
  }

  /**
   * Puts a failed write back in its place in the queue.
   *
   * @param options `body` replaces the write's own. `force` overwrites a newer row, or with
   * `withReadBack()`, the fields that are in conflict.
   * @example
   * ```ts
   * outbox.retry(conflict.id, { force: true });
   * ```
   */
  retry(id: string, options?: { body?: unknown; force?: boolean }): void {
    untracked(() =>
      retry(this.#queues.current(), id, options ?? {}, this.#services, this.#readBack),
    );
  }

  /** Drops a pending or failed write, and rolls the view back. It cannot recall a request. */
  discard(id: string): void {
    untracked(() => {
      const queue = this.#queues.current();
      if (queue) discard(queue, id);
    });
  }

  /**
   * Queues any request, such as an action or an upload, in order with all other writes. It emits
   * the body of the answer, or undefined if the request stays queued.
   *
   * @example
   * ```ts
   * outbox.send({ method: 'POST', url: `/api/widgets/${id}/photo`, body: file }).subscribe();
   * ```
   */
  send<R, T extends object = object>(request: OutboxRequest<T>): Observable<R | undefined> {
    const answer = this.#actions.send(request) as Observable<R | undefined>;
    return answer.pipe(inCallersZone(this.#zone));
  }

  /**
   * One entity's pending and failed writes, in order. It is tracked.
   *
   * @example
   * ```ts
   * const isUnsaved = computed(() => outbox.writesOf(api, widget().id).length > 0);
   * ```
   */
  writesOf<T extends object>(api: CachedHttpService<T>, id: EntityId): readonly QueuedWrite[] {
    const store = endpointOf(api, 'writesOf').collection.store.key;
    const entries = this.#queues.current()?.journal.viewOf({ store, entityId: id }) ?? [];
    return entries.filter(({ state }) => state !== 'sent').map(toQueuedWrite);
  }

  /**
   * The server's id for a temporary one, once it is known. Any other id stays. It is tracked.
   *
   * @example
   * ```ts
   * listResource(tasks, { params, matches: (task) => task.projectId === outbox.realId(id()) });
   * ```
   */
  realId(id: EntityId): EntityId {
    return this.#queues.current()?.journal.realIds.get(`${id}`) ?? id;
  }

  /**
   * An id that stays the same when the real one arrives, so that a row keeps its place in the DOM.
   *
   * @example
   * ```html
   * @for (widget of api.entities(); track outbox.trackId(api, widget.id)) { … }
   * ```
   */
  trackId<T extends object>(api: CachedHttpService<T>, id: EntityId): EntityId {
    const store = endpointOf(api, 'trackId').collection.store.key;
    return this.#queues.current()?.journal.tempIdOf({ store, entityId: id }) ?? id;
  }

  #inState(state: Entry['state']): Signal<readonly QueuedWrite[]> {
    const writes = (): QueuedWrite[] => {
      const entries = this.#queues.current()?.journal.view() ?? [];
      return entries.filter((entry) => entry.state === state).map(toQueuedWrite);
    };
    return computed(writes, { equal: haveSameItems });
  }
}
