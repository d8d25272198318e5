import { InjectionToken } from '@angular/core';
import { BehaviorSubject, Observable } from 'rxjs';
import { injectWindow } from '../tokens';
import { listen } from './listen';

/**
 * Tells when the page stops running: it is frozen, in the back-forward cache, or closing.
 * Whatever it holds at that moment, other tabs may have to wait for.
 */
export class PageRest {
  readonly #isResting = new BehaviorSubject(false);

  /** Gives the present state, and then each change. */
  readonly isResting$: Observable<boolean> = this.#isResting.asObservable();

  constructor() {
    const window = injectWindow();
    const on = (type: string, isResting: boolean): void => {
      // `freeze` and `resume` go to the document, and do not bubble.
      listen(window, type, () => this.#set(isResting), { capture: true });
    };
    on('freeze', true);
    on('pagehide', true);
    on('resume', false);
    on('pageshow', false);
    // A page that is in use is awake, even if the browser has left out the event that says so.
    listen(window, 'focus', () => this.#set(false));
  }

  get isResting(): boolean {
    return this.#isResting.value;
  }

  #set(isResting: boolean): void {
    if (isResting !== this.isResting) this.#isResting.next(isResting);
  }
}

export const PAGE_REST: InjectionToken<PageRest> = /* @__PURE__ */ new InjectionToken('PAGE_REST', {
  factory: () => new PageRest(),
});
