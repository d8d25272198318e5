import { Key } from '../database/backend';

/** The keys of one collection in one namespace. `docs/formats.md` says what each holds. */
export class CollectionKeys {
  readonly head: Key;
  readonly moved: Key;
  /** All pages are under this key. */
  readonly pages: Key;
  readonly #copies: Key;

  constructor(prefix: string, key: string) {
    this.head = [prefix, key, 'head'];
    this.moved = [prefix, key, 'moved'];
    this.pages = [prefix, key, 'page'];
    this.#copies = [prefix, key, 'corrupt'];
  }

  page(number: number): Key {
    return [...this.pages, number];
  }

  keptRows(number: number): Key {
    return [...this.pages, number, 'kept'];
  }

  copy(stamp: string, index: number): Key {
    return [...this.#copies, stamp, index];
  }
}
