import { NgZone } from '@angular/core';
import { MonoTypeOperatorFunction, Observable } from 'rxjs';

/**
 * Calls a subscriber inside Angular's zone, if that is where it subscribed. zone.js does not follow
 * a Web Lock or a database, so a timer that the subscriber starts would leave the view stale.
 */
export function inCallersZone<V>(zone: NgZone): MonoTypeOperatorFunction<V> {
  return (source) =>
    new Observable((subscriber) => {
      if (!NgZone.isInAngularZone()) return source.subscribe(subscriber);
      return source.subscribe({
        next: (value) => zone.run(() => subscriber.next(value)),
        error: (error: unknown) => zone.run(() => subscriber.error(error)),
        complete: () => zone.run(() => subscriber.complete()),
      });
    });
}
