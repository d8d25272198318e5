import { InjectionToken, type Signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { interval, map } from 'rxjs';

/** The time, to the second. */
export const CLOCK: InjectionToken<Signal<number>> = new InjectionToken('CLOCK', {
  factory: () => toSignal(interval(1000).pipe(map(Date.now)), { initialValue: Date.now() }),
});
