import { DestroyRef, inject, ProviderToken, signal, untracked } from '@angular/core';
import { Alarm, injectAlarm } from './timing/alarm';
import { assertKey } from './web-storage/keys';
import { NAMESPACE, NamespacePrefix, noNamespace } from './namespace';
import { toStorageError } from './storage-error';
import { STORAGE_EVENTS } from './notices/storage-events';
import {
  ChangedKeys,
  changedKeysOf,
  ChangeOrigin,
  concernsStorage,
  NO_KEYS,
} from './notices/storage-notice';
import { LOCAL_STORAGE } from './tokens';

/** Where data is kept. */
export interface PlaceOptions {
  /** The default is `LOCAL_STORAGE`. */
  readonly storage?: ProviderToken<Storage>;
  /** False keeps the key outside `withNamespace()`, as for a theme or the sign-in itself. */
  readonly namespaced?: boolean;
}

/** Reads storage again. It does not throw. */
export type Refresh = (origin: ChangeOrigin, changed: ChangedKeys) => void;

/**
 * Ties the owner of a key to the application: its storage, its namespace, the notices that
 * concern it, and the signal graph.
 */
export class StorageLink {
  readonly storage: Storage;
  readonly prefix: NamespacePrefix;
  readonly events = inject(STORAGE_EVENTS);
  /** Sets when `refresh` is next called, for data that expires. */
  readonly refreshAt: Alarm;
  /** Announces a fault that has no caller to throw to. */
  readonly report = (error: unknown): void => this.events.report(toStorageError(error, this.key));
  /** Counts changes. The signal follows later, since a read may not write to a signal. */
  #revision = 0;
  readonly #publishedRevision = signal(0);
  #lastReadFailed = false;
  #key: string;

  constructor(key: string, options: PlaceOptions, refresh: Refresh) {
    assertKey(key);
    this.#key = key;
    this.storage = inject(options.storage ?? LOCAL_STORAGE);
    this.prefix = options.namespaced === false ? () => '' : inject(NAMESPACE);
    this.refreshAt = injectAlarm(() => {
      refresh('external', NO_KEYS);
      this.flush();
    });
    const subscription = this.events.notices.subscribe((notice) => {
      if (notice.kind === 'own-write' && notice.writer === this) return;
      if (!concernsStorage(notice, this.storage)) return;
      refresh(notice.origin, changedKeysOf(notice));
      this.#updateSignals();
    });
    inject(DestroyRef).onDestroy(() => subscription.unsubscribe());
  }

  get key(): string {
    return this.#key;
  }

  /** For an owner whose key follows a signal. */
  moveTo(key: string): void {
    assertKey(key);
    this.#key = key;
  }

  /** The prefix for a write. It throws `'unavailable'` while the namespace is not known. */
  requirePrefix(): string {
    const prefix = this.prefix();
    if (prefix === null) throw noNamespace(this.key);
    return prefix;
  }

  /** Makes the running `computed`, effect or template depend on the data. */
  track(): void {
    this.#publishedRevision();
  }

  /** Marks the data as changed. Signals follow when a write ends, or else in a microtask. */
  markChanged(): void {
    this.#revision++;
    this.events.announce(() => this.#updateSignals());
  }

  /** Updates signals and calls subscribers. It must not be called during a read. */
  flush(): void {
    this.#updateSignals();
    this.events.flush();
  }

  /** Ends a write: tells the other services of the keys that were written, then flushes. */
  finishWrite(keys: readonly string[]): void {
    this.#updateSignals();
    if (keys.length > 0) {
      const { storage } = this;
      this.events.tellOtherApps({ kind: 'keys-written', storage, keys });
      this.events.notify({ kind: 'own-write', origin: 'local', storage, keys, writer: this });
    } else {
      this.events.flush();
    }
  }

  /** Runs a read, untracked. If it fails, the owner shows what was last known. */
  tryRead(read: () => void): void {
    try {
      untracked(read);
      this.#lastReadFailed = false;
    } catch (error) {
      // Only once, since a report can make the page render, and so read again.
      if (!this.#lastReadFailed) this.report(error);
      this.#lastReadFailed = true;
    }
  }

  #updateSignals(): void {
    this.#publishedRevision.set(this.#revision);
  }
}
