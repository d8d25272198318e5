import { listKeys, OUTBOX_PREFIX } from '../storage/keys';
import { StorageError, toStorageError } from '../storage/storage-error';
import { writeKey } from '../storage/write-all';
import { Command, Entry, fromText, remainsOf, toText } from './entry';
import { EntryIndex } from './entry-index';
import { randomDigits } from './random';

/** How many removed entries are remembered, so that a late event cannot bring one back. */
const REMEMBERED = 1000;

export interface JournalListener {
  /** Called for each change but those found on opening. With no entries, a command changed. */
  changed(before?: Entry, after?: Entry): void;
  report(error: StorageError): void;
}

/** One namespace's queue in storage, with a key for each entry and each command. */
export class Journal extends EntryIndex {
  /** The start of its keys. */
  readonly prefix: string;
  /** The text that cannot be used, by id. It stays in storage. */
  readonly unreadable = new Map<string, 'corrupt' | 'version'>();
  readonly #storage: Storage;
  readonly #listener: JournalListener;
  readonly #removed = new Set<string>();
  #opened = false;
  #lastOrder = 0;

  constructor(storage: Storage, namespace: string, listener: JournalListener) {
    super();
    this.prefix = namespace + OUTBOX_PREFIX;
    this.#storage = storage;
    this.#listener = listener;
    this.sync();
    this.#opened = true;
  }

  /** Reads one id from storage again, or all. It does not throw. */
  sync(only?: string): void {
    try {
      const stored = (): string[] =>
        listKeys(this.#storage, this.prefix).map((key) => key.slice(this.prefix.length));
      const known = (): string[] =>
        [this.entries, this.commands, this.unreadable].flatMap((map) => [...map.keys()]);
      for (const id of only ? [only] : [...new Set([...known(), ...stored()])].sort()) {
        this.#take(id, this.#storage.getItem(this.prefix + id));
      }
    } catch (cause) {
      // What is in memory stays. The sender reads each entry again before it acts.
      this.#listener.report(toStorageError(cause, this.prefix));
    }
  }

  /** Takes in what another tab wrote. Events replay each step, where storage has only the last. */
  hear(id: string, text: string | null): void {
    if (this.#removed.has(id)) this.sync(id);
    else this.#take(id, text);
  }

  /** Stores a new entry or command, after all that this tab has seen. It throws if it cannot. */
  append(value: Omit<Entry, 'id'> | Command): string {
    this.#lastOrder = Math.max(Date.now() * 1000, this.#lastOrder + 1);
    const id = `${this.#lastOrder.toString(36).padStart(11, '0')}-${randomDigits(8)}`;
    const text = toText(value as Entry | Command);
    this.#storage.setItem(this.prefix + id, text);
    this.#take(id, text);
    return id;
  }

  /** Stores an entry's next revision. Only the sender may. It does not throw. */
  rewrite(entry: Entry): void {
    const kept = entry.state === 'done' ? remainsOf(entry) : entry;
    this.#show(entry.id, entry);
    if (kept !== entry) this.#show(entry.id, kept);
    this.#write(entry.id, kept ? toText(kept) : null);
  }

  /** Removes an entry or a command. It does not throw. */
  remove(id: string): void {
    this.#take(id, null);
    this.#write(id, null);
  }

  /** Takes in a revision that is known to be exact, if it is news. */
  adopt(entry: Entry): void {
    const known = this.entries.get(entry.id);
    if (known && known.rev < entry.rev) this.#show(entry.id, entry);
  }

  #write(id: string, text: string | null): void {
    try {
      writeKey(this.#storage, { key: this.prefix + id, text });
    } catch (cause) {
      // The write itself is still stored, and its progress is in memory and in the ledger.
      this.#listener.report(toStorageError(cause, this.prefix + id));
    }
  }

  #take(id: string, text: string | null): void {
    const value = text === null ? undefined : fromText(id, text);
    // The order is the start of the id. One that is damaged must not push later ones out of range.
    const order = parseInt(id, 36);
    if (order < 2 ** 52) this.#lastOrder = Math.max(this.#lastOrder, order);
    if (!value) {
      this.unreadable.delete(id);
      this.commands.delete(id);
      this.#show(id);
    } else if (typeof value === 'string') {
      if (this.unreadable.has(id)) return;
      this.unreadable.set(id, value);
      this.#listener.report(
        new StorageError(value, this.prefix + id, 'a queued write is unreadable'),
      );
    } else if ('command' in value) {
      if (this.commands.has(id)) return;
      this.commands.set(id, value);
      if (this.#opened) this.#listener.changed();
    } else if (value.rev > (this.entries.get(id)?.rev ?? -1)) {
      this.#show(id, value);
    }
  }

  #show(id: string, entry?: Entry): void {
    const before = this.entries.get(id);
    this.put(id, entry);
    if (!entry) this.#removed.add(id);
    if (this.#removed.size > REMEMBERED)
      this.#removed.delete(this.#removed.values().next().value as string);
    if (this.#opened) this.#listener.changed(before, entry);
  }
}
