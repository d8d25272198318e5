import { signal, untracked } from '@angular/core';
import { listKeys } from '../../storage/web-storage/keys';
import { StorageError, toStorageError } from '../../storage/storage-error';
import { concernsStorage, StorageNotice } from '../../storage/notices/storage-notice';
import { LogsByUrl } from './ownership';
import { EMPTY_LOG, logFromText, logToText, ReadLog } from './read-log';

interface KnownLog {
  /** What storage held when the log was last read or written. */
  readonly text: string | null;
  /** It may say more than the text, if there was no room for it. */
  readonly log: ReadLog;
}

/** The logs of the URLs that use one store, in one namespace. Reading them is tracked. */
export class ReadLogs {
  readonly #storage: Storage;
  readonly #keyPrefix: string;
  readonly #revision = signal(0);
  readonly #known = new Map<string, KnownLog>();
  /** Listing the keys of a large storage is slow, so it is done again only after a notice. */
  #hasListedKeys = false;

  constructor(storage: Storage, keyPrefix: string) {
    this.#storage = storage;
    this.#keyPrefix = keyPrefix;
  }

  get(url: string): ReadLog {
    this.#revision();
    const text = this.#readText(url);
    const known = this.#known.get(url);
    if (known?.text === text) return known.log;

    const log = text === null ? EMPTY_LOG : logFromText(text);
    this.#known.set(url, { text, log });
    return log;
  }

  all(): LogsByUrl {
    this.#revision();
    const urls = new Set([...this.#known.keys(), ...this.#unlistedUrls()]);
    return new Map([...urls].map((url) => [url, this.get(url)]));
  }

  isStored(url: string): boolean {
    return this.#readText(url) !== null;
  }

  /** Stores a log, and returns the fault if it cannot. The log is then kept in memory. */
  save(url: string, log: ReadLog): StorageError | undefined {
    const key = this.#keyPrefix + url;
    try {
      const text = logToText(log);
      if (text !== this.#readText(url)) this.#storage.setItem(key, text);
      return undefined;
    } catch (cause) {
      return toStorageError(cause, key);
    } finally {
      this.keepInMemory(url, log);
    }
  }

  /** Makes a log this page's, until another tab writes one. */
  keepInMemory(url: string, log: ReadLog): void {
    this.#known.set(url, { text: this.#readText(url), log });
    this.#markChanged();
  }

  onNotice(notice: StorageNotice): void {
    if (!concernsStorage(notice, this.#storage)) return;
    if (notice.kind === 'unknown-change') {
      this.#hasListedKeys = false;
      this.#markChanged();
    } else if (notice.kind === 'external-write' && notice.key.startsWith(this.#keyPrefix)) {
      this.get(notice.key.slice(this.#keyPrefix.length));
      this.#markChanged();
    }
  }

  #unlistedUrls(): string[] {
    if (this.#hasListedKeys) return [];
    try {
      const keys = listKeys(this.#storage, this.#keyPrefix);
      this.#hasListedKeys = true;
      return keys.map((key) => key.slice(this.#keyPrefix.length));
    } catch {
      // The store reports storage that cannot be read.
      return [];
    }
  }

  #readText(url: string): string | null {
    try {
      return this.#storage.getItem(this.#keyPrefix + url) ?? null;
    } catch {
      // The store reports storage that cannot be read.
      return null;
    }
  }

  #markChanged(): void {
    untracked(() => this.#revision.update((revision) => revision + 1));
  }
}
