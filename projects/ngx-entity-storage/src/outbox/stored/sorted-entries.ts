import { Entry, inOrder } from '../entries/entry';

/** Entries by id. They nearly always arrive in order, and are only sorted if one has not. */
export class SortedEntries {
  #entries = new Map<string, Entry>();
  #isSorted = true;
  /** The entry that sorts last of all that were ever added. */
  #last?: Entry;

  set(entry: Entry): void {
    if (!this.#entries.has(entry.id)) {
      const isEarlier = this.#entries.size > 0 && !!this.#last && inOrder(entry, this.#last) < 0;
      if (isEarlier) this.#isSorted = false;
      else this.#last = entry;
    }
    this.#entries.set(entry.id, entry);
  }

  delete(id: string): void {
    this.#entries.delete(id);
  }

  inOrder(): ReadonlyMap<string, Entry> {
    if (!this.#isSorted) {
      const sorted = [...this.#entries.values()].sort(inOrder);
      this.#entries = new Map(sorted.map((entry) => [entry.id, entry]));
      this.#isSorted = true;
    }
    return this.#entries;
  }
}
