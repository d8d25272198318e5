import { DestroyRef, inject } from '@angular/core';
import { injectWindow } from '../../storage/tokens';
import { lastStemOf } from '../urls/paths';

const MAX_KEPT = 20;

/**
 * The statuses of the page's latest failed requests, from the browser's Resource Timing. For an
 * empty answer, XHR has no progress event that would carry a status past an interceptor.
 */
export class ErrorStatuses {
  readonly #observer?: PerformanceObserver;
  #failures: PerformanceResourceTiming[] = [];

  constructor() {
    if (!injectWindow() || typeof PerformanceObserver === 'undefined') return;
    this.#observer = new PerformanceObserver((entries) => this.#keep(entries.getEntries()));
    this.#observer.observe({ entryTypes: ['resource'] });
    inject(DestroyRef).onDestroy(() => this.#observer?.disconnect());
  }

  /** The status of a request that was under way at a `performance.now()`, if the browser tells it. */
  find(url: string, time: number): number | undefined {
    this.#keep(this.#observer?.takeRecords() ?? []);
    // An interceptor may have changed all of the URL but its end.
    const isMatch = ({ name, responseEnd }: PerformanceResourceTiming): boolean =>
      responseEnd >= time && lastStemOf(name) === lastStemOf(url);
    return this.#failures.filter(isMatch).at(-1)?.responseStatus;
  }

  #keep(entries: PerformanceEntryList): void {
    const failures = (entries as PerformanceResourceTiming[]).filter(
      (entry) => entry.initiatorType === 'xmlhttprequest' && entry.responseStatus >= 400,
    );
    this.#failures = [...this.#failures, ...failures].slice(-MAX_KEPT);
  }
}
