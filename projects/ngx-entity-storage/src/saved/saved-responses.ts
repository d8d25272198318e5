import { inject, Injectable, untracked } from '@angular/core';
import { RESOURCE_COPIES } from '../http/cache/room';
import { NAMESPACE } from '../storage/namespace';
import { STORAGE_EVENTS } from '../storage/notices/storage-events';
import { toStorageError } from '../storage/storage-error';
import { LOCAL_STORAGE } from '../storage/tokens';
import { SHARED_PREFIX } from '../storage/web-storage/keys';
import { CLAIMS, COPIES_CLEARED_KEY } from './copies/claims';
import { WebStorageShelf } from './copies/web-storage-shelf';
import { RESPONSE_COPIES } from './interceptor/response-copies';
import { ANSWER_LOG_KEY } from './resource/answer-log';

/**
 * The copies that `offlineReadsInterceptor` and `cachedResource` keep.
 *
 * @example
 * ```ts
 * await inject(SavedResponses).clear();
 * ```
 */
@Injectable({ providedIn: 'root' })
export class SavedResponses {
  readonly #storage = inject(LOCAL_STORAGE);
  readonly #events = inject(STORAGE_EVENTS);
  readonly #namespace = inject(NAMESPACE);
  readonly #claims = inject(CLAIMS);
  readonly #interceptorCopies = inject(RESPONSE_COPIES);
  readonly #resourceCopies = new WebStorageShelf(RESOURCE_COPIES);

  /**
   * Removes this namespace's copies and those outside any, and drops the answers that are on their
   * way. Call it at sign-out, before the namespace changes. It rejects if a copy may be left.
   */
  async clear(): Promise<void> {
    const prefixes = new Set([SHARED_PREFIX, '', untracked(this.#namespace) ?? '']);
    try {
      await Promise.all([...prefixes].map((prefix) => this.#clear(prefix)));
    } catch (cause) {
      throw toStorageError(cause, 'SavedResponses');
    }
  }

  async #clear(prefix: string): Promise<void> {
    this.#claims.noteCleared(prefix);
    this.#resourceCopies.clear(prefix);
    this.#storage.removeItem(prefix + ANSWER_LOG_KEY);
    const cleared = this.#interceptorCopies.clear(prefix);
    this.#tellOthers(prefix + COPIES_CLEARED_KEY);
    await cleared;
  }

  #tellOthers(key: string): void {
    const storage = this.#storage;
    this.#events.tellOtherApps({ kind: 'storage-event', storage, key, text: '' });
    try {
      storage.setItem(key, '');
      storage.removeItem(key);
    } catch (cause) {
      // The copies are gone. Only the word to other tabs, about their late answers, is missing.
      this.#events.report(toStorageError(cause, key));
    }
  }
}
