import { kindOf } from '../../http/writes/write';
import { StorageError, toStorageError } from '../../storage/storage-error';
import { listKeys, OUTBOX_PREFIX } from '../../storage/web-storage/keys';
import { KeyWrite, readKey, writeKey } from '../../storage/web-storage/write-all';
import { Command, Entry, isAccepted, PendingEntry } from '../entries/entry';
import { isWorthKeeping, withoutData } from '../entries/transitions';
import { randomDigits } from '../ids/random';
import { commandToText, entryToText, itemFromText, StoredItem } from './entry-format';
import { EntryIndex } from './entry-index';

/** How many removed entries are remembered, so that a late event cannot bring one back. */
const REMEMBERED_REMOVALS = 1000;

export interface JournalWrite extends KeyWrite {
  /** True if storage had no room for the text. */
  readonly isUnstored?: boolean;
}

/** It hears of each change, but not of what is found on opening. */
export interface JournalListener {
  onEntry(before: Entry | undefined, after: Entry | undefined): void;
  onCommand(): void;
  /** This tab has written a key, or has tried to. */
  onWrite(write: JournalWrite): void;
  onFault(error: StorageError): void;
}

/** One namespace's queue in localStorage, with a key for each entry and each command. */
export class Journal extends EntryIndex {
  /** The start of its keys. */
  readonly prefix: string;
  /** Why a key's text cannot be used, by id. The text stays in storage. */
  readonly unreadable = new Map<string, 'corrupt' | 'version'>();
  readonly #storage: Storage;
  readonly #listener: JournalListener;
  readonly #removedIds = new Set<string>();
  readonly #unstoredIds = new Set<string>();
  /** What was restored after a crash and found no room. Its absence from storage is no removal. */
  readonly unstoredIds: ReadonlySet<string> = this.#unstoredIds;
  #isOpen = false;
  #lastOrder = 0;

  constructor(storage: Storage, namespace: string, listener: JournalListener) {
    super();
    this.prefix = namespace + OUTBOX_PREFIX;
    this.#storage = storage;
    this.#listener = listener;
    this.reloadAll();
    this.#isOpen = true;
  }

  /** Reads every key again. It does not throw. */
  reloadAll(): void {
    this.#reportingFaults(() => {
      const keys = listKeys(this.#storage, this.prefix);
      const storedIds = keys.map((key) => key.slice(this.prefix.length));
      const knownIds = [...this.entries.keys(), ...this.commands.keys(), ...this.unreadable.keys()];
      for (const id of [...new Set([...knownIds, ...storedIds])].sort()) this.#read(id);
    });
  }

  /** After a wipe, what only memory held is gone too. */
  forgetUnstored(): void {
    this.#unstoredIds.clear();
  }

  /** Reads one key again. It does not throw. */
  reload(id: string): void {
    this.#reportingFaults(() => this.#read(id));
  }

  /** Takes in another tab's write. Events replay each step, where storage has only the last. */
  onExternalWrite(id: string, text: string | null): void {
    if (this.#removedIds.has(id)) this.reload(id);
    else this.#load(id, text);
  }

  /** Stores a new entry after all that this tab has seen, and gives its id. It throws if it cannot. */
  append(entry: PendingEntry): string {
    const id = this.#appendText(entryToText(entry));
    this.#show(id, { ...entry, id });
    return id;
  }

  /** The same for a command. */
  appendCommand(command: Command, target: Entry): void {
    const text = commandToText(command, target);
    this.#load(this.#appendText(text), text);
  }

  /** Stores an entry's next revision. Only the sender may. It does not throw. */
  rewrite(entry: Entry): void {
    this.#show(entry.id, entry);
    if (entry.state !== 'done') return this.#write(entry.id, entryToText(entry));

    const isKept = isWorthKeeping(entry) || this.#makesUpForFailedCreate(entry);
    const kept = isKept ? withoutData(entry) : undefined;
    this.#show(entry.id, kept);
    this.#write(entry.id, kept ? entryToText(kept) : null);
  }

  /** Whether storage takes an entry's next revision. If it does, `rewrite` has to follow at once. */
  hasRoomFor(entry: Entry): boolean {
    try {
      this.#storage.setItem(this.prefix + entry.id, entryToText(entry));
      return true;
    } catch {
      return false;
    }
  }

  /** Removes an entry or a command. It does not throw. */
  remove(id: string): void {
    this.#load(id, null);
    this.#write(id, null);
  }

  /** Takes in a revision that is known to be exact, if it is news. */
  adopt(entry: Entry): void {
    const known = this.entries.get(entry.id);
    if (known && known.rev < entry.rev) this.#show(entry.id, entry);
  }

  /** Stores again what a crash has undone, unless storage has something newer. */
  restore(id: string, text: string): void {
    this.reload(id);
    const item = itemFromText(id, text);
    const knownRev = this.entries.get(id)?.rev ?? -1;
    const isNews = item.kind === 'entry' ? item.entry.rev > knownRev : !this.commands.has(id);
    const isStillUnstored =
      this.#unstoredIds.has(id) && (item.kind !== 'entry' || item.entry.rev === knownRev);
    if (!(isNews || isStillUnstored) || this.#removedIds.has(id)) return;
    if (!this.entries.has(id)) this.#unstoredIds.add(id);
    this.#write(id, text);
    this.#load(id, text);
  }

  /** Without such a create, the writes that name its id would still depend on the failed one. */
  #makesUpForFailedCreate(entry: Entry): boolean {
    if (kindOf(entry) !== 'create' || !isAccepted(entry)) return false;
    return this.viewOf(entry).some(
      (other) => other.state === 'failed' && kindOf(other) === 'create',
    );
  }

  #appendText(text: string): string {
    this.#lastOrder = Math.max(Date.now() * 1000, this.#lastOrder + 1);
    const id = `${this.#lastOrder.toString(36).padStart(11, '0')}-${randomDigits(8)}`;
    const key = this.prefix + id;
    this.#storage.setItem(key, text);
    this.#listener.onWrite({ key, text });
    return id;
  }

  #write(id: string, text: string | null): void {
    const key = this.prefix + id;
    let isUnstored: true | undefined;
    try {
      writeKey(this.#storage, { key, text });
      this.#unstoredIds.delete(id);
    } catch (cause) {
      // The entry's progress is still in memory, in the ledger and in the crash log.
      this.#listener.onFault(toStorageError(cause, key));
      isUnstored = true;
    }
    this.#listener.onWrite({ key, text, isUnstored });
  }

  #read(id: string): void {
    const text = readKey(this.#storage, this.prefix + id);
    if (text !== null) this.#unstoredIds.delete(id);
    if (!this.#unstoredIds.has(id)) this.#load(id, text);
  }

  #load(id: string, text: string | null): void {
    // The order is the start of the id. One that is damaged must not push later ones out of range.
    const order = parseInt(id, 36);
    if (order < 2 ** 52) this.#lastOrder = Math.max(this.#lastOrder, order);
    if (text !== null) return this.#loadItem(id, itemFromText(id, text));

    this.#unstoredIds.delete(id);
    this.unreadable.delete(id);
    this.deleteCommand(id);
    this.#show(id, undefined);
  }

  #loadItem(id: string, item: StoredItem): void {
    if (item.kind === 'unreadable') {
      if (this.unreadable.has(id)) return;
      this.unreadable.set(id, item.code);
      const problem = 'a queued write is unreadable';
      this.#listener.onFault(new StorageError(item.code, this.prefix + id, problem));
      return;
    }

    this.unreadable.delete(id);
    if (item.kind === 'entry') {
      const isNews = item.entry.rev > (this.entries.get(id)?.rev ?? -1);
      if (isNews) this.#show(id, item.entry);
    } else if (!this.commands.has(id)) {
      this.setCommand(id, item.command);
      if (this.#isOpen) this.#listener.onCommand();
    }
  }

  #show(id: string, entry: Entry | undefined): void {
    const before = this.entries.get(id);
    if (entry) {
      this.setEntry(entry);
    } else {
      this.deleteEntry(id);
      if (before) this.#rememberRemoval(id);
    }
    if (this.#isOpen) this.#listener.onEntry(before, entry);
  }

  #rememberRemoval(id: string): void {
    this.#removedIds.add(id);
    const [oldestId] = this.#removedIds;
    if (this.#removedIds.size > REMEMBERED_REMOVALS) this.#removedIds.delete(oldestId);
  }

  #reportingFaults(read: () => void): void {
    try {
      read();
    } catch (cause) {
      // What is in memory stays. The sender reads each entry again before it acts.
      this.#listener.onFault(toStorageError(cause, this.prefix));
    }
  }
}
