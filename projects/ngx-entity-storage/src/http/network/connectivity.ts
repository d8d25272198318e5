import { inject, Injectable, Signal } from '@angular/core';
import { NETWORK } from './network';

/**
 * Whether the server can be reached, and a switch for working offline.
 *
 * @example
 * ```ts
 * const connectivity = inject(Connectivity);
 * const label = computed(() => (connectivity.online() ? 'Online' : 'Offline'));
 * ```
 */
@Injectable({ providedIn: 'root' })
export class Connectivity {
  readonly #network = inject(NETWORK);

  /** The browser's hint, corrected by how the library's requests really end. */
  readonly online: Signal<boolean> = this.#network.isOnline;

  /** While on, none of the library's requests leave this tab, and reads come from the cache. */
  workOffline(on: boolean): void {
    this.#network.workingOffline.set(on);
    if (!on) this.#network.hints.next('online');
  }
}
