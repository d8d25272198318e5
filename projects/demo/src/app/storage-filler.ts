import { inject, Injectable } from '@angular/core';
import { isQuotaExceededError, LOCAL_STORAGE } from 'ngx-entity-storage';

const KEY = 'demo.filler';

/** What browsers allow an origin, at two bytes a character. */
export const QUOTA_BYTES = 10 * 1024 * 1024;

/** Takes up all free storage under one known key, so that any tab can free it, also after a reload. */
@Injectable({ providedIn: 'root' })
export class StorageFiller {
  readonly #storage = inject(LOCAL_STORAGE);

  isFilled(): boolean {
    return this.#storage.getItem(KEY) !== null;
  }

  fill(): void {
    // Throws if there is no room even for the key.
    this.#storage.setItem(KEY, '');
    let length = 0;
    for (let step = 2 ** 22; step >= 1; step /= 2) {
      try {
        this.#storage.setItem(KEY, 'x'.repeat(length + step));
        length += step;
      } catch (error) {
        // Too long: the last value that fitted is still there, and the next step is smaller.
        if (!isQuotaExceededError(error)) throw error;
      }
    }
  }

  free(): void {
    this.#storage.removeItem(KEY);
  }
}
