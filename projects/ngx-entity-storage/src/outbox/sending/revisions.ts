import { inject } from '@angular/core';
import { READ_BACK } from '../attempts/read-back-hooks';
import { CrashMarker } from '../crash/crash-marker';
import { LEDGER } from '../database/ledger';
import { Command, Entry, FailedEntry, PendingEntry, SentEntry } from '../entries/entry';
import { afterCommand } from '../entries/transitions';
import { fromStoredEntry, toStoredEntry } from '../stored/entry-format';
import { Journal } from '../stored/journal';
import { failedWithCreate } from './dependencies';
import { withNewId, withRenamesSince } from './new-ids';

/** Stores what becomes of entries, and of the later ones that depend on them. Only the sender may. */
export class Revisions {
  readonly #journal: Journal;
  readonly #marker: CrashMarker;
  readonly #ledger = inject(LEDGER);
  readonly #readBack = inject(READ_BACK, { optional: true });
  #lastLedgerWrite?: Promise<unknown>;

  constructor(journal: Journal, marker: CrashMarker) {
    this.#journal = journal;
    this.#marker = marker;
  }

  /** Stores an entry's next revision, in the journal at once and in the ledger soon. */
  save<E extends Entry>(next: E): E {
    const entry = { ...next, rev: next.rev + 1 };
    const key = this.#journal.prefix + entry.id;
    const markerId = this.#marker.read()?.id;
    this.#journal.rewrite(entry);
    this.#lastLedgerWrite = this.#ledger.update(key, (old) => {
      // A tab that was frozen in mid-request may be far behind the one that took over.
      const isBehind = !!old?.entry && old.entry.rev > entry.rev;
      return isBehind ? undefined : { key, at: Date.now(), entry: toStoredEntry(entry), markerId };
    });
    return entry;
  }

  /** Resolves once the ledger has all that was saved. */
  async whenInLedger(): Promise<void> {
    await this.#lastLedgerWrite;
  }

  /** An entry's latest revision, which this tab's localStorage may not show yet. */
  async readExact(id: string): Promise<Entry | undefined> {
    const record = await this.#ledger.update(this.#journal.prefix + id, () => undefined);
    return record?.entry && fromStoredEntry(record.entry);
  }

  /** The revisions that the last senders have made, and that this tab's localStorage does not show yet. */
  async readUnseen(): Promise<Entry[]> {
    const records = await this.#ledger.prune(() => false);
    const currentMarkerId = this.#marker.read()?.id;
    return records.flatMap(({ key, entry, markerId }) => {
      const exact = entry && key.startsWith(this.#journal.prefix) && fromStoredEntry(entry);
      if (!exact) return [];
      const known = this.#journal.entries.get(exact.id);
      const isUnseen = known ? exact.rev > known.rev : markerId === currentMarkerId;
      return isUnseen ? [exact] : [];
    });
  }

  /** Brings this tab's view of an entry up to date, before acting on it. */
  catchUp(id: string, exact: Entry | undefined): void {
    // The ledger comes first, since it still has the answer of an entry that is done.
    if (exact) this.#journal.adopt(exact);
    this.#journal.reload(id);
    // The last sender may have had no room, or this tab may not have seen its write yet.
    const isUnfinished = exact?.state === 'done' && this.#journal.entries.get(id) === exact;
    if (isUnfinished) this.#journal.rewrite(exact);
  }

  /**
   * Gives the later writes the id and the values that an accepted one has left. It has to come
   * before that is saved, since nothing would change them if the tab closed in between.
   *
   * @param before The row that the server had just before the write, if that is known.
   */
  updateWritesAfter(sent: SentEntry, before?: object): void {
    this.#saveAll(this.#readBack?.rebase(sent, this.#journal, before) ?? []);
    this.#saveAll(withNewId(sent, this.#journal));
  }

  /** Stores an entry that has to wait, or has failed. */
  saveUndelivered(entry: PendingEntry | FailedEntry): void {
    if (entry.state === 'failed') this.#updateWritesAfterUnmade(entry);
    this.save(entry);
  }

  carryOut(commandId: string, command: Command): void {
    const entry = this.#journal.entries.get(command.target);
    const next = entry && afterCommand(entry, command);
    if (next && next !== entry) {
      const isUnmade = next.state === 'done' && entry.state === 'pending';
      if (isUnmade) this.#updateWritesAfterUnmade(entry);
      this.save(next.state === 'pending' ? withRenamesSince(next, this.#journal) : next);
    }
    this.#journal.remove(commandId);
  }

  /** The later writes were meant for the entity as a write that failed, or was discarded, left it. */
  #updateWritesAfterUnmade(entry: Entry): void {
    this.#saveAll(this.#readBack?.rebase(entry, this.#journal) ?? []);
    this.#saveAll(failedWithCreate(entry, this.#journal));
  }

  #saveAll(entries: readonly Entry[]): void {
    for (const entry of entries) this.save(entry);
  }
}
