import { InjectionToken, untracked } from '@angular/core';
import { AsyncSubject, defer, map, Observable, switchAll } from 'rxjs';
import { StorageError } from '../../storage/storage-error';
import { Turns } from '../../storage/timing/turns';
import { EntityStore } from '../../store/entity-store';

/**
 * Starts the application's writes in the order of their calls. Most start at once, but one may
 * have to wait for its store to open or its file to be stored, and those behind it then wait too.
 */
export class WriteOrder {
  readonly #turns = new Turns();

  /** Starts a write once its store is open, since it is based on the cached row. */
  whenOpen<T, R>(store: EntityStore<T>, start: () => Observable<R>): Observable<R> {
    return defer(() => {
      const namespace = untracked(() => store.namespace());
      return this.after(store.whenOpen(), () => {
        if (namespace === store.namespace()) return start();
        throw new StorageError(
          'invalid',
          store.key,
          'the namespace changed while the store opened',
        );
      });
    });
  }

  /**
   * Starts a write once `ready` has emitted and ended. It does so even if the caller has
   * unsubscribed by then, as subscribing queues a write.
   */
  after<R>(ready: Observable<unknown>, start: () => Observable<R>): Observable<R> {
    return defer(() => {
      // A file is stored, and a store opens, while the write still waits for its turn.
      const isReady = new AsyncSubject<unknown>();
      ready.subscribe(isReady);
      return this.#turns.take(() => isReady.pipe(map(() => untracked(start)))).pipe(switchAll());
    });
  }
}

export const WRITE_ORDER: InjectionToken<WriteOrder> = /* @__PURE__ */ new InjectionToken(
  'WRITE_ORDER',
  { factory: () => new WriteOrder() },
);
