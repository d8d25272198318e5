import { inject, NgZone } from '@angular/core';
import { TIMERS_ALLOWED } from '../tokens';

/** Settles as the promise does, or rejects with the given error once the time is up. */
export type WithDeadline = <R>(promise: Promise<R>, time: number, error: Error) => Promise<R>;

/** After a sleep, a timer can fire before an answer that has long been waiting. */
const GRACE = 500;

export function injectDeadline(): WithDeadline {
  if (!inject(TIMERS_ALLOWED)) return (promise) => promise;
  const zone = inject(NgZone);
  return (promise, time, error) =>
    new Promise((resolve, reject) => {
      let timer: ReturnType<typeof setTimeout>;
      const startGrace = (): void => {
        timer = setTimeout(() => reject(error), GRACE);
      };
      timer = zone.runOutsideAngular(() => setTimeout(startGrace, time - GRACE));
      promise.finally(() => clearTimeout(timer)).then(resolve, reject);
    });
}
