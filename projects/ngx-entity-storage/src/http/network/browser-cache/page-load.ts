import { Observable } from 'rxjs';

/** Whether the page was reached by Back or Forward. */
export function wasReachedByHistory(window: Window | null): boolean {
  return navigationOf(window)?.type === 'back_forward';
}

/** Whether the page's `load` event is still to come, or under way. */
export function isStillLoading(window: Window | null): boolean {
  return navigationOf(window)?.loadEventEnd === 0;
}

const CHECK_EVERY = 50;

/** Emits whether the page has loaded, as soon as it has or the time is up. */
export function waitForLoad(window: Window | null, timeout: number): Observable<boolean> {
  return new Observable((subscriber) => {
    const deadline = Date.now() + timeout;
    // No event tells that the `load` event is over.
    const timer = setInterval(() => {
      if (isStillLoading(window) && Date.now() < deadline) return;
      subscriber.next(!isStillLoading(window));
      subscriber.complete();
    }, CHECK_EVERY);
    return () => clearInterval(timer);
  });
}

function navigationOf(window: Window | null): PerformanceNavigationTiming | undefined {
  const [navigation] = window?.performance?.getEntriesByType?.('navigation') ?? [];
  return navigation as PerformanceNavigationTiming | undefined;
}
