import { escapeKey, keyPrefix } from '../../storage/web-storage/keys';
import { writeKey } from '../../storage/web-storage/write-all';
import { EntityStore } from '../../store/entity-store';
import { StoredRow } from '../../store/stored-row';
import { fingerprint } from '../log/fingerprint';

/**
 * The `ETag` of each cached entity, for `conditional`. It is stored with a fingerprint of the row
 * that it came with, since a list can bring a newer row without one.
 */
export class Etags<T> {
  readonly #store: EntityStore<T>;
  readonly #report: (error: unknown) => void;
  /** Those that storage had no room for. */
  readonly #unsaved = new Map<string, string | null>();

  constructor(store: EntityStore<T>, report: (error: unknown) => void) {
    this.#store = store;
    this.#report = report;
  }

  get(namespace: string, row: StoredRow<T>): string | undefined {
    const key = this.#keyOf(namespace, row.id);
    const text = this.#unsaved.get(key) ?? this.#store.webStorage.getItem(key);
    const start = this.#startFor(row);
    return text?.startsWith(start) ? text.slice(start.length) : undefined;
  }

  /** Notes the `ETag` that came with a row. If either is absent, the old one is forgotten. */
  set(namespace: string, id: string, row?: StoredRow<T>, etag?: string): void {
    const key = this.#keyOf(namespace, id);
    const text = row && etag ? this.#startFor(row) + etag : null;
    this.#unsaved.delete(key);
    try {
      writeKey(this.#store.webStorage, { key, text });
    } catch (error) {
      // It still guards this tab's writes.
      this.#unsaved.set(key, text);
      this.#report(error);
    }
  }

  #keyOf(namespace: string, id: string): string {
    return namespace + keyPrefix('etag', this.#store.key) + escapeKey(id);
  }

  #startFor(row: StoredRow<T>): string {
    return `${fingerprint([row], this.#store.decoder)} `;
  }
}
