import { inject } from '@angular/core';
import { EvictedCopy, WEB_STORAGE_ROOM } from '../../http/cache/room';
import { isQuotaExceededError } from '../../storage/storage-error';
import { LOCAL_STORAGE } from '../../storage/tokens';
import { escapeKey, listKeys } from '../../storage/web-storage/keys';
import { Copy, copyFromText, copyToText, isOvertaken, surplusOf } from './copy';

/**
 * Copies in localStorage, with a key for each. There is no index, which two tabs would both
 * rewrite. Every method throws what storage throws.
 */
export class WebStorageShelf {
  readonly #storage = inject(LOCAL_STORAGE);
  readonly #room = inject(WEB_STORAGE_ROOM);
  readonly #name: string;

  /** @param name Follows the namespace's prefix in each key. */
  constructor(name: string) {
    this.#name = name;
  }

  keyOf(prefix: string, url: string): string {
    return prefix + this.#name + escapeKey(url);
  }

  get(prefix: string, url: string): Copy | undefined {
    return this.#read(this.keyOf(prefix, url));
  }

  /** Stores a copy, and gives true, unless a later request's is there. */
  put(prefix: string, url: string, copy: Copy): boolean {
    const key = this.keyOf(prefix, url);
    const stored = this.#read(key);
    if (isOvertaken(copy, stored)) return false;

    this.#writeMakingRoom(key, copyToText(copy));
    // Listing the keys of a large storage is slow, and a replaced copy leaves the count as it was.
    if (!stored || stored.max !== copy.max) this.#removeSurplus(prefix, key, copy);
    return true;
  }

  remove(prefix: string, url: string): void {
    this.#storage.removeItem(this.keyOf(prefix, url));
  }

  clear(prefix: string): void {
    for (const key of listKeys(this.#storage, prefix + this.#name)) this.#storage.removeItem(key);
  }

  #read(key: string): Copy | undefined {
    return copyFromText(this.#storage.getItem(key));
  }

  #removeSurplus(prefix: string, addedKey: string, added: Copy): void {
    const keys = listKeys(this.#storage, prefix + this.#name).filter((key) => key !== addedKey);
    const others = new Map(keys.map((key) => [key, this.#read(key)]));
    for (const key of surplusOf(others, added)) this.#room.evictCopy(this.#storage, key);
  }

  #writeMakingRoom(key: string, text: string): void {
    const evicted: EvictedCopy[] = [];
    const subscription = this.#room.evictedCopies.subscribe((copy) => evicted.push(copy));
    try {
      for (;;) {
        try {
          return this.#storage.setItem(key, text);
        } catch (error) {
          if (isQuotaExceededError(error) && this.#room.makeRoomIn(this.#storage)) continue;
          // One answer that can never fit must not cost the application all the others.
          for (const copy of evicted) this.#storage.setItem(copy.key, copy.text);
          throw error;
        }
      }
    } finally {
      subscription.unsubscribe();
    }
  }
}
