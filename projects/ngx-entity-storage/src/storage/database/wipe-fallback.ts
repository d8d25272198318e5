import { inject, InjectionToken, NgZone } from '@angular/core';
import { STORAGE_EVENTS } from '../notices/storage-events';
import { toStorageError } from '../storage-error';
import { injectWindow, LOCAL_STORAGE } from '../tokens';
import { isBrowsersOwn } from '../web-storage/availability';
import { SHARED_PREFIX } from '../web-storage/keys';
import { DATABASE_NAME, OBJECT_STORE, rangeUnder, WIPE_MARKER_PREFIX } from './entity-database';
import { BlockedError, endOf, openDatabase } from './open-database';

/** Takes `clearNamespace` to IndexedDB, for the data of another application or an earlier release. */
export interface WipeFallback {
  /** False once this application has the IndexedDB store, which wipes in order with its writes. */
  isNeeded: boolean;
  wipe(prefix: string): void;
}

export const WIPE_FALLBACK: InjectionToken<WipeFallback> = /* @__PURE__ */ new InjectionToken(
  'WIPE_FALLBACK',
  { factory: () => new BrowserWipe() },
);

class BrowserWipe implements WipeFallback {
  isNeeded = true;
  readonly #window = injectWindow();
  readonly #storage = inject(LOCAL_STORAGE);
  readonly #events = inject(STORAGE_EVENTS);
  readonly #zone = inject(NgZone);

  wipe(prefix: string): void {
    const window = this.#window;
    if (!window || !isBrowsersOwn(this.#storage, window)) return;
    this.#zone.runOutsideAngular(async () => {
      // Signing out often leaves the page at once.
      const handOver = (): void => this.#leaveMarker(prefix);
      window.addEventListener('pagehide', handOver);
      try {
        await deleteNamespace(window, prefix);
      } catch (cause) {
        handOver();
        this.#events.report(toStorageError(cause, prefix));
      }
      window.removeEventListener('pagehide', handOver);
    });
  }

  /** The next application that has the store finds this, and wipes before it shows anything. */
  #leaveMarker(prefix: string): void {
    try {
      this.#storage.setItem(WIPE_MARKER_PREFIX + prefix, `${Math.random()}`);
    } catch (cause) {
      this.#events.report(toStorageError(cause, prefix));
    }
  }
}

async function deleteNamespace(window: Window, prefix: string): Promise<void> {
  const database = await openIfThere(window);
  if (!database) return;
  try {
    const transaction = database.transaction(OBJECT_STORE, 'readwrite', { durability: 'strict' });
    const values = transaction.objectStore(OBJECT_STORE);
    values.delete(rangeUnder([prefix]));
    values.delete(rangeUnder([SHARED_PREFIX]));
    await endOf(transaction);
  } finally {
    database.close();
  }
  const channel = new BroadcastChannel(DATABASE_NAME);
  channel.postMessage({ kind: 'unknown' });
  channel.close();
}

/** It makes no database for a site that has never had one. */
async function openIfThere(window: Window): Promise<IDBDatabase | undefined> {
  let isAbsent = false;
  const refuseToCreate = (request: IDBOpenDBRequest): void => {
    isAbsent = true;
    request.transaction?.abort();
  };
  try {
    return await openDatabase(window, { name: DATABASE_NAME, create: refuseToCreate });
  } catch (error) {
    if (isAbsent || error instanceof BlockedError) return undefined;
    throw error;
  }
}
