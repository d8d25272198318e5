import { inject, Injectable } from '@angular/core';
import { isQuotaExceededError, LOCAL_STORAGE } from 'ngx-entity-storage';

const KEY = 'demo.filler';
const BLOCK_SIZES = Array.from({ length: 19 }, (_, index) => 2 ** (22 - index));

/** What browsers allow an origin, at two bytes a character. */
export const QUOTA_BYTES = 10 * 1024 * 1024;

/** Takes up all free storage under known keys, so that any tab can free it, also after a reload. */
@Injectable({ providedIn: 'root' })
export class StorageFiller {
  readonly #storage = inject(LOCAL_STORAGE);

  isFilled(): boolean {
    return this.#storage.getItem(KEY) !== null;
  }

  fill(): void {
    // Throws if there is no room even for the key.
    this.#storage.setItem(KEY, '');
    // Separate blocks, since rewriting one value of megabytes over and over freezes the page.
    for (const size of BLOCK_SIZES) this.#tryToStore(`${KEY}.${size}`, size);
    // Less than the smallest block and its key is left.
    let rest = 1;
    while (rest < 100 && this.#tryToStore(KEY, rest)) rest++;
  }

  free(): void {
    for (const size of BLOCK_SIZES) this.#storage.removeItem(`${KEY}.${size}`);
    this.#storage.removeItem(KEY);
  }

  #tryToStore(key: string, length: number): boolean {
    try {
      this.#storage.setItem(key, 'x'.repeat(length));
      return true;
    } catch (error) {
      // Running out of room is the aim, and leaves what was stored as it was.
      if (isQuotaExceededError(error)) return false;
      throw error;
    }
  }
}
