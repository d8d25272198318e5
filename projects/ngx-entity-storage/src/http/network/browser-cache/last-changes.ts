import { inject } from '@angular/core';
import { HAS_HTTP_CACHE, LOCAL_STORAGE } from '../../../storage/tokens';
import { READER_KEY, WRITTEN_KEY } from '../../../storage/web-storage/keys';
import { hashOf } from '../../../store/hash';

/** The last namespace that read from a server. */
interface Reader {
  /** A hash, since the key outlasts `clearNamespace`. */
  readonly name: string;
  readonly since: number;
}

/** When the HTTP cache last went out of date. It outlasts the page, as that cache does. */
export class LastChanges {
  /** Whether another namespace read before the current one, in this page or the last. */
  hasReaderChanged = false;

  readonly #storage = inject(LOCAL_STORAGE);
  readonly #isStored = inject(HAS_HTTP_CACHE);
  #writtenAt?: number;
  #reader?: Reader;

  noteWrite(): void {
    this.#writtenAt = Date.now();
    this.#store(WRITTEN_KEY, `${this.#writtenAt}`);
  }

  /** When a server last accepted any write, if one ever has. */
  writtenAt(): number | undefined {
    const storedTime = Number(this.#load(WRITTEN_KEY));
    return Math.max(storedTime || 0, this.#writtenAt ?? 0) || undefined;
  }

  /** Notes who reads. It gives the time from which the HTTP cache holds only that one's answers. */
  noteReader(namespace: string | null): number | undefined {
    const name = hashOf(`${namespace}`).toString(36);
    const last = this.#loadReader() ?? this.#reader;
    if (last?.name === name) return last.since || undefined;

    this.hasReaderChanged ||= !!last;
    // With no record in a browser, a sign-out may have cleared storage.
    const since = last || this.#isStored ? Date.now() : 0;
    this.#reader = { name, since };
    this.#store(READER_KEY, `${name} ${since}`);
    return since || undefined;
  }

  #loadReader(): Reader | undefined {
    const [name, since] = this.#load(READER_KEY)?.split(' ') ?? [];
    return name ? { name, since: Number(since) } : undefined;
  }

  #load(key: string): string | null {
    try {
      return this.#isStored ? this.#storage.getItem(key) : null;
    } catch {
      // The stores report storage that cannot be read.
      return null;
    }
  }

  #store(key: string, text: string): void {
    try {
      if (this.#isStored) this.#storage.setItem(key, text);
    } catch {
      // This page still knows.
    }
  }
}
