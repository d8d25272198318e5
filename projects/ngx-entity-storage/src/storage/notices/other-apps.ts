import { DestroyRef, inject, NgZone } from '@angular/core';
import { injectWindow } from '../tokens';

/**
 * What an application tells the others in its page, for which the browser raises no event. They
 * may run other releases of the library, so a message keeps its form, and a new kind is ignored.
 */
export type PageMessage =
  | { readonly kind: 'keys-written'; readonly storage: Storage; readonly keys: readonly string[] }
  /** As a `storage` event: `key` is null if any key may have changed, and `text` for a removal. */
  | {
      readonly kind: 'storage-event';
      readonly storage: Storage;
      readonly key: string | null;
      readonly text: string | null;
    };

type Listener = (message: PageMessage) => void;

/** A registered symbol, so that every copy of the library finds the same listeners. */
const LISTENERS = /* @__PURE__ */ Symbol.for('ngx-entity-storage.applications');

/** The other applications in this page. On the server there are none. */
export class OtherApps {
  readonly #listeners = listenersOf(injectWindow());
  readonly #ownListener: Listener;

  /** @param onMessage Runs in this application's zone, for as long as its injector lives. */
  constructor(onMessage: Listener) {
    const zone = inject(NgZone);
    this.#ownListener = (message) => zone.run(() => onMessage(message));
    this.#listeners.add(this.#ownListener);
    inject(DestroyRef).onDestroy(() => this.#listeners.delete(this.#ownListener));
  }

  get exist(): boolean {
    const ownCount = this.#listeners.has(this.#ownListener) ? 1 : 0;
    return this.#listeners.size > ownCount;
  }

  send(message: PageMessage): void {
    for (const listener of this.#listeners) {
      if (listener !== this.#ownListener) listener(message);
    }
  }
}

function listenersOf(window: (Window & { [LISTENERS]?: Set<Listener> }) | null): Set<Listener> {
  if (!window) return new Set();
  window[LISTENERS] ??= new Set();
  return window[LISTENERS];
}
