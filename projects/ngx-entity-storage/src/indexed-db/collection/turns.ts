import { inject, NgZone } from '@angular/core';

/** Runs tasks one after another, outside Angular's zone, where each request would start a render. */
export class Turns {
  readonly #zone = inject(NgZone);
  #last: Promise<unknown> = Promise.resolve();

  /** The task starts in a microtask at the earliest. */
  take<R>(task: () => Promise<R>): Promise<R> {
    return this.#zone.runOutsideAngular(() => {
      const result = this.#last.then(task);
      // A failure is the caller's to handle. The next task only waits for its turn.
      this.#last = result.catch(() => undefined);
      return result;
    });
  }
}
