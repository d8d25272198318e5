import { DestroyRef, inject, NgZone } from '@angular/core';

/** Sets the one time at which a task next runs. `Infinity` cancels it. */
export type Alarm = (time: number) => void;

/** Browsers fire a longer timeout at once. */
export const LONGEST_DELAY = 2 ** 31 - 1;

/** An alarm that never keeps Angular unstable, and stops with the injector. It may ring early. */
export function injectAlarm(task: () => void): Alarm {
  const zone = inject(NgZone);
  const destroyRef = inject(DestroyRef);
  let handle: ReturnType<typeof setTimeout> | undefined;
  let due = Infinity;
  const ring = (): void => {
    due = Infinity;
    zone.run(task);
  };
  destroyRef.onDestroy(() => clearTimeout(handle));
  return (time) => {
    if (time === due) return;
    due = time;
    clearTimeout(handle);
    if (time === Infinity || destroyRef.destroyed) return;
    const delay = Math.max(0, Math.min(time - Date.now(), LONGEST_DELAY));
    handle = zone.runOutsideAngular(() => setTimeout(ring, delay));
  };
}
