import { DestroyRef, inject, NgZone } from '@angular/core';
import { TIMERS_ALLOWED } from '../tokens';

/** Sets the one time at which a task next runs. `Infinity` cancels it. */
export type Alarm = (time: number) => void;

/** Browsers fire a longer timeout at once. */
export const LONGEST_DELAY = 2 ** 31 - 1;

/**
 * An alarm that never keeps Angular unstable, and stops with the injector. It may ring early.
 * Where timers are not allowed, it never rings.
 */
export function injectAlarm(task: () => void): Alarm {
  if (!inject(TIMERS_ALLOWED)) return () => undefined;
  const zone = inject(NgZone);
  const destroyRef = inject(DestroyRef);
  let timer: ReturnType<typeof setTimeout> | undefined;
  let dueAt = Infinity;
  destroyRef.onDestroy(() => clearTimeout(timer));

  const runTask = (): void => {
    dueAt = Infinity;
    zone.run(task);
  };
  return (time) => {
    if (time === dueAt) return;
    dueAt = time;
    clearTimeout(timer);
    if (time === Infinity || destroyRef.destroyed) return;
    const delay = Math.max(0, Math.min(time - Date.now(), LONGEST_DELAY));
    timer = zone.runOutsideAngular(() => setTimeout(runTask, delay));
  };
}
