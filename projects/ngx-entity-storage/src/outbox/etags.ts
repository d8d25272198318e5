import { StoredRow as EntityRow } from '../store/stored-row';
import { LiveCollection } from '../http/store-bridge';
import { fingerprint } from '../http/fingerprint';
import { escapeKey, keyPrefix } from '../storage/keys';
import { writeKey } from '../storage/write-all';

/**
 * The `ETag` of each cached entity. It is stored with a hash of the row that it came with, since
 * a list can bring a newer row without one.
 */
export class Etags<T extends object> {
  readonly #collection: LiveCollection<T>;
  /** Those that storage had no room for. */
  readonly #unsaved = new Map<string, string | null>();

  constructor(collection: LiveCollection<T>) {
    this.#collection = collection;
  }

  get(prefix: string, row: EntityRow<T>): string | undefined {
    const key = this.#keyOf(prefix, row.id);
    const text = this.#unsaved.get(key) ?? this.#collection.link.storage.getItem(key);
    const start = this.#hash(row);
    return text?.startsWith(start) ? text.slice(start.length) : undefined;
  }

  set(prefix: string, id: string, row?: EntityRow<T>, etag?: string): void {
    const [key, text] = [this.#keyOf(prefix, id), row && etag ? this.#hash(row) + etag : null];
    this.#unsaved.delete(key);
    try {
      writeKey(this.#collection.link.storage, { key, text });
    } catch (error) {
      // It still guards this tab's writes.
      this.#unsaved.set(key, text);
      this.#collection.link.report(error);
    }
  }

  #keyOf(prefix: string, id: string): string {
    return prefix + keyPrefix('etag', this.#collection.link.key) + escapeKey(id);
  }

  #hash(row: EntityRow<T>): string {
    return `${fingerprint([row], this.#collection.decoder)} `;
  }
}
