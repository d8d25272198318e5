import { untracked } from '@angular/core';
import { AsyncSubject, defer, lastValueFrom, Observable } from 'rxjs';

/** Runs work one piece after another, in the order in which it was asked for. */
export class Turns {
  readonly #waiting: (() => void)[] = [];
  #isBusy = false;

  /**
   * Subscribing asks for a turn, which starts at once if nothing is ahead, and lasts until the
   * work has ended. It emits the work's last value. Unsubscribing does not stop it.
   */
  take<R>(work: () => Observable<R>): Observable<R> {
    return new Observable((subscriber) => {
      const result = new AsyncSubject<R>();
      result.subscribe(subscriber);
      this.#waiting.push(() => this.#run(work, result));
      this.#startNext();
    });
  }

  /** The same for work that gives a promise. It starts in a microtask at the earliest. */
  takeAsync<R>(work: () => Promise<R>): Promise<R> {
    return lastValueFrom(this.take(() => defer(() => Promise.resolve().then(work))));
  }

  #startNext(): void {
    while (!this.#isBusy && this.#waiting.length > 0) {
      this.#isBusy = true;
      untracked(this.#waiting.shift() as () => void);
    }
  }

  #run<R>(work: () => Observable<R>, result: AsyncSubject<R>): void {
    let hasReturned = false;
    const endTurn = (tellCaller: () => void): void => {
      // The caller may ask for another turn when it hears, and should not have to wait for itself.
      this.#isBusy = false;
      tellCaller();
      // Work that ends at once leaves this to the running loop, so that a long line takes no stack.
      if (hasReturned) this.#startNext();
    };
    defer(work).subscribe({
      next: (value) => result.next(value),
      error: (error: unknown) => endTurn(() => result.error(error)),
      complete: () => endTurn(() => result.complete()),
    });
    hasReturned = true;
  }
}
