import { InjectionToken, untracked } from '@angular/core';
import { AsyncSubject, defer, Observable, switchMap } from 'rxjs';
import { StorageError } from '../../storage/storage-error';
import { EntityStore } from '../../store/entity-store';

interface WaitingWrite {
  /** Absent until what the write waits for has happened. */
  start?: () => void;
}

/**
 * Starts the application's writes in the order of their calls. Most start at once, but one may
 * have to wait for its store to open or its file to be stored, and those behind it then wait too.
 */
export class WriteOrder {
  readonly #waiting: WaitingWrite[] = [];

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

  /** `start` runs even if the caller has unsubscribed by then, as subscribing queues a write. */
  after<R>(ready: Observable<unknown>, start: () => Observable<R>): Observable<R> {
    return defer(() => {
      const started = new AsyncSubject<Observable<R>>();
      const run = (): void => {
        try {
          started.next(untracked(start));
          started.complete();
        } catch (error) {
          started.error(error);
        }
      };
      const write: WaitingWrite = {};
      this.#waiting.push(write);
      ready.subscribe({
        complete: () => this.#release(write, run),
        error: (error: unknown) => this.#release(write, () => started.error(error)),
      });
      return started.pipe(switchMap((outcome) => outcome));
    });
  }

  #release(write: WaitingWrite, start: () => void): void {
    write.start = start;
    while (this.#waiting[0]?.start) this.#waiting.shift()?.start?.();
  }
}

export const WRITE_ORDER: InjectionToken<WriteOrder> = /* @__PURE__ */ new InjectionToken(
  'WRITE_ORDER',
  { factory: () => new WriteOrder() },
);
