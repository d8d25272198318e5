import { DestroyRef, inject } from '@angular/core';

/** Listens for as long as the current injector lives. On the server there is no target. */
export function listen(
  target: EventTarget | null,
  type: string,
  listener: EventListener,
  options?: EventListenerOptions,
): void {
  target?.addEventListener(type, listener, options);
  inject(DestroyRef).onDestroy(() => target?.removeEventListener(type, listener, options));
}
