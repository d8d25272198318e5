import { inject, Injectable, Signal, signal } from '@angular/core';
import { Observable } from 'rxjs';
import { WIPE_FALLBACK } from './database/wipe-fallback';
import { isMemoryFallback } from './web-storage/availability';
import {
  CLEARED_KEY,
  CRASH_MARKER_KEY,
  listKeys,
  OUTBOX_PREFIX,
  SHARED_PREFIX,
} from './web-storage/keys';
import { namespacePrefix } from './namespace';
import { StorageError, toStorageError } from './storage-error';
import { STORAGE_EVENTS } from './notices/storage-events';
import { LOCAL_STORAGE, SESSION_STORAGE } from './tokens';

/**
 * The state of storage as a whole.
 *
 * @example
 * ```ts
 * inject(StorageMonitor).errors$.subscribe((error) => log(error.code, error.key));
 * ```
 */
@Injectable({ providedIn: 'root' })
export class StorageMonitor {
  readonly #local = inject(LOCAL_STORAGE);
  readonly #session = inject(SESSION_STORAGE);
  readonly #events = inject(STORAGE_EVENTS);
  readonly #wipeFallback = inject(WIPE_FALLBACK);

  /** False on the memory fallback, where nothing outlasts the page. */
  readonly persistent: Signal<boolean> = signal(!isMemoryFallback(this.#local)).asReadonly();

  /** Faults that have no caller to throw to, such as a row that cannot be read. */
  readonly errors$: Observable<StorageError> = this.#events.errors;

  /** The size of all keys and values in `LOCAL_STORAGE`, at two bytes for each UTF-16 unit. */
  usedBytes(): number {
    let length = 0;
    for (const key of listKeys(this.#local)) {
      length += key.length + (this.#local.getItem(key)?.length ?? 0);
    }
    return 2 * length;
  }

  /**
   * Removes a namespace's data from both storages and IndexedDB, and drops responses that are still on their
   * way to it. Its unsent writes stay, unless `pending` is true.
   *
   * @example
   * ```ts
   * monitor.clearNamespace(userId, { pending: true });
   * ```
   */
  clearNamespace(name: string, options?: { pending?: boolean }): void {
    const prefix = namespacePrefix(name);
    const belongsToQueue = (key: string): boolean =>
      key.startsWith(prefix + OUTBOX_PREFIX) || key === prefix + CRASH_MARKER_KEY;
    const isKept = (key: string): boolean => !options?.pending && belongsToQueue(key);
    try {
      for (const storage of [this.#local, this.#session]) {
        for (const key of [...listKeys(storage, prefix), ...listKeys(storage, SHARED_PREFIX)]) {
          if (!isKept(key)) storage.removeItem(key);
        }
      }
    } catch (cause) {
      throw toStorageError(cause, name);
    } finally {
      if (this.#wipeFallback.isNeeded) this.#wipeFallback.wipe(prefix);
      this.#tellOtherApps(prefix);
      this.#events.notify(
        { kind: 'namespace-cleared', origin: 'local', prefix },
        { kind: 'unknown-change', origin: 'local', storage: null },
      );
    }
    this.#tellOtherTabs(name);
  }

  #tellOtherApps(clearedPrefix: string): void {
    const key = clearedPrefix + CLEARED_KEY;
    this.#events.tellOtherApps({ kind: 'storage-event', storage: this.#local, key, text: '' });
    for (const storage of [this.#local, this.#session]) {
      this.#events.tellOtherApps({ kind: 'storage-event', storage, key: null, text: null });
    }
  }

  #tellOtherTabs(clearedName: string): void {
    const key = namespacePrefix(clearedName) + CLEARED_KEY;
    try {
      this.#local.setItem(key, '');
      this.#local.removeItem(key);
    } catch (cause) {
      // The data is gone. Only the word to other tabs, about their late responses, is missing.
      this.#events.report(toStorageError(cause, clearedName));
    }
  }
}
