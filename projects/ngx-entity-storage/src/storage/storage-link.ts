import { DestroyRef, inject, ProviderToken, signal, untracked } from '@angular/core';
import { Alarm, injectAlarm } from './alarm';
import { assertKey } from './keys';
import { NAMESPACE, NamespacePrefix } from './namespace';
import { toStorageError } from './storage-error';
import { ChangeOrigin, StorageEvents } from './storage-events';
import { LOCAL_STORAGE } from './tokens';

/** Where data is kept. */
export interface PlaceOptions {
  /** The default is `LOCAL_STORAGE`. */
  readonly storage?: ProviderToken<Storage>;
  /** False keeps the key outside `withNamespace()`, as for a theme or the sign-in itself. */
  readonly namespaced?: boolean;
}

/**
 * Ties the owner of a key to the application: its storage, its namespace, the notices that
 * concern it, and the signal graph.
 */
export class StorageLink {
  readonly storage: Storage;
  readonly prefix: NamespacePrefix;
  readonly events = inject(StorageEvents);
  /** Sets when `refresh` is next called, for data that expires. */
  readonly refreshAt: Alarm;
  /** Announces a fault that has no caller to throw to. */
  readonly report = (error: unknown): void => this.events.report(toStorageError(error, this.key));
  readonly #revision = signal(0);
  #changes = 0;
  #failing = false;

  /** @param refresh Reads storage again, and does not throw. No `keys` means all of them. */
  constructor(
    readonly key: string,
    options: PlaceOptions,
    refresh: (origin: ChangeOrigin, keys?: readonly string[]) => void,
  ) {
    assertKey(key);
    this.storage = inject(options.storage ?? LOCAL_STORAGE);
    this.prefix = options.namespaced === false ? () => '' : inject(NAMESPACE);
    this.refreshAt = injectAlarm(() => {
      refresh('external', []);
      this.settle();
    });
    const subscription = this.events.notices.subscribe(({ origin, storage, keys, source }) => {
      if (source === this || (storage && storage !== this.storage)) return;
      refresh(origin, keys);
      this.#publish();
    });
    inject(DestroyRef).onDestroy(() => subscription.unsubscribe());
  }

  /** Makes the running `computed`, effect or template depend on the data. */
  track(): void {
    this.#revision();
  }

  /** Marks the data as changed. Signals follow at `settle()`, or after a read in a microtask. */
  markChanged(): void {
    this.#changes++;
    this.events.announce(() => this.#publish());
  }

  /** Ends a write: updates signals, tells siblings of the keys written, and calls subscribers. */
  settle(keys?: readonly string[]): void {
    this.#publish();
    if (keys) this.events.notify({ origin: 'local', storage: this.storage, keys, source: this });
    else this.events.flush();
  }

  /** Runs a read, untracked. If it fails, the owner shows what was last known. */
  tryRead(read: () => void): void {
    try {
      untracked(read);
      this.#failing = false;
    } catch (error) {
      // Only once, since a report can make the page render, and so read again.
      if (!this.#failing) this.report(error);
      this.#failing = true;
    }
  }

  #publish(): void {
    this.#revision.set(this.#changes);
  }
}
