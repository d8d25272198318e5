import { effect, inject, Injectable, linkedSignal } from '@angular/core';
import { Connectivity, storedSignal } from 'ngx-entity-storage';
import { Notices } from './notices';

/** The work-offline switch. It is stored, since any tab that stayed online would send the queue. */
@Injectable({ providedIn: 'root' })
export class OfflineMode {
  readonly #connectivity = inject(Connectivity);
  readonly #notices = inject(Notices);
  readonly #stored = storedSignal('demo.offline', false);
  readonly #on = linkedSignal(() => this.#stored());

  readonly on = this.#on.asReadonly();

  constructor() {
    const apply = (): void => this.#connectivity.workOffline(this.#on());
    // Once now as well, because the first requests leave before the first effect runs.
    apply();
    effect(apply);
  }

  set(on: boolean): void {
    this.#on.set(on);
    try {
      if (on) this.#stored.set(true);
      else this.#stored.remove();
    } catch (error) {
      // The switch has already taken effect here.
      this.#notices.report('Only this tab is working offline.', error);
    }
  }
}
