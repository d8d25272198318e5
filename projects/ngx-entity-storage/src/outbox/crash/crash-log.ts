import { injectAlarm } from '../../storage/timing/alarm';
import { OUTBOX_PREFIX } from '../../storage/web-storage/keys';
import { CrashRecord } from '../database/outbox-tables';
import { readRecord, Table } from '../database/table';
import { CrashMarker, Marker, mayBeAhead } from './crash-marker';
import { Journal, JournalWrite } from '../stored/journal';

/** By this age, the removal of a key has long reached the disk. */
const REMOVALS_KEPT = 86_400_000;
const RESTORE_INTERVAL = 5000;

/**
 * A copy in IndexedDB of what is written to one namespace's journal. A browser writes localStorage
 * to disk seconds or minutes late, and IndexedDB at once.
 */
export class CrashLog {
  readonly #table: Table<CrashRecord>;
  readonly #storage: Storage;
  readonly #journal: Journal;
  readonly #marker: CrashMarker;
  /** The marker as the disk had it, if this is the first page after a crash. */
  readonly #markerAtStart: Marker | undefined;
  #lastMarker: Marker | undefined;
  #unsaved = new Map<string, JournalWrite>();
  readonly #restoreAlarm = injectAlarm(() => void this.#restoreUnstored());
  #isSaving = false;
  #recovery?: Promise<boolean>;

  constructor(table: Table<CrashRecord>, storage: Storage, journal: Journal) {
    this.#table = table;
    this.#storage = storage;
    this.#journal = journal;
    this.#marker = new CrashMarker(storage, namespaceOf(journal.prefix));
    this.#markerAtStart = this.#marker.read();
    this.#lastMarker = this.#markerAtStart;
  }

  /** Whether storage was cleared since this tab last wrote the marker. */
  isWiped(): boolean {
    return !!this.#lastMarker && !this.#marker.read();
  }

  /** A marker has to be on disk before the write that it protects, so it is made early. */
  ensureMarker(): void {
    this.#lastMarker = this.#marker.read() ?? this.#marker.advance();
  }

  /** Makes `clearNamespace` last, even if a crash sets localStorage back. It never rejects. */
  async onCleared(): Promise<void> {
    const keptWrites = !!this.#marker.read();
    if (keptWrites) {
      const isEmpty = (await this.recover()) && this.#journal.entries.size === 0;
      if (isEmpty) this.#marker.remove();
      return;
    }
    const records = await this.#table.prune(() => false).catch(() => []);
    for (const { key, text } of records.filter((record) => this.#isOwn(record))) {
      if (text !== null && !this.#isInJournal(key)) this.record({ key, text: null });
    }
  }

  /** Makes again what a crash has undone, once. False if IndexedDB could not be read. */
  recover(): Promise<boolean> {
    this.#recovery ??= this.#replay().then(
      () => true,
      () => false,
    );
    return this.#recovery;
  }

  /** Copies a write soon. Writes that come while one batch is being stored share the next. */
  record(write: JournalWrite): void {
    this.#unsaved.set(write.key, write);
    if (!this.#isSaving) void this.#saveAll();
  }

  async #saveAll(): Promise<void> {
    this.#isSaving = true;
    try {
      // To advance the marker before that would pass off the lost writes as safely on disk.
      if (!(await this.recover())) {
        this.#recovery = undefined;
        return;
      }
      while (this.#unsaved.size > 0) await this.#saveBatch();
    } catch {
      // The batch is tried again with the next write. The journal itself is not affected.
    } finally {
      this.#isSaving = false;
    }
  }

  async #saveBatch(): Promise<void> {
    const batch = this.#unsaved;
    this.#unsaved = new Map();
    const marker = this.#markerFor(batch);
    const records = [...batch.values()].map((write) => ({ ...write, at: Date.now(), marker }));
    try {
      await this.#table.putAll(records);
    } catch (error) {
      this.#unsaved = new Map([...batch, ...this.#unsaved]);
      throw error;
    }
  }

  #markerFor(batch: ReadonlyMap<string, JournalWrite>): Marker | undefined {
    // A removal needs no marker, and must not leave one behind in a namespace that was cleared.
    const hasText = [...batch.values()].some(({ text }) => text !== null);
    if (!hasText) return undefined;
    // Storage may have been cleared since these writes were made.
    const wasWiped = this.isWiped();
    const marker = this.#marker.advance();
    this.#lastMarker = marker;
    return wasWiped ? undefined : marker;
  }

  async #replay(): Promise<void> {
    const records = await this.#table.prune((record) => this.#isStale(record));
    for (const record of records) {
      if (!this.#isOwn(record)) continue;
      const { key, text } = record;
      const id = key.slice(this.#journal.prefix.length);
      // No id is used twice, so a removal holds for good.
      if (text === null && this.#isInJournal(key)) this.#journal.remove(id);
      if (text !== null && this.#mayBeLost(record)) this.#journal.restore(id, text);
    }
    this.#scheduleRestore();
  }

  #scheduleRestore(): void {
    if (this.#journal.unstoredIds.size > 0) this.#restoreAlarm(Date.now() + RESTORE_INTERVAL);
  }

  /** Tries again for what found no room. Only this log can tell what other tabs have done with it. */
  async #restoreUnstored(): Promise<void> {
    if (this.isWiped()) return;
    for (const id of [...this.#journal.unstoredIds]) {
      const key = this.#journal.prefix + id;
      const record = await readRecord(this.#table, key).catch(() => undefined);
      if (!record || !this.#journal.unstoredIds.has(id)) continue;
      if (record.text === null) this.#journal.remove(id);
      else this.#journal.restore(id, record.text);
    }
    this.#scheduleRestore();
  }

  /** False for what had reached the disk. If that is gone, somebody has removed it on purpose. */
  #mayBeLost({ marker, isUnstored }: CrashRecord): boolean {
    const atStart = this.#markerAtStart;
    if (!marker || marker.id !== atStart?.id || marker.id !== this.#marker.read()?.id) return false;
    return !!isUnstored || mayBeAhead(marker, atStart);
  }

  /** It judges every namespace's records, since a user who was signed out may never return. */
  #isStale({ key, text, at, marker }: CrashRecord): boolean {
    if (text === null) return at < Date.now() - REMOVALS_KEPT;
    return !marker || marker.id !== new CrashMarker(this.#storage, namespaceOf(key)).read()?.id;
  }

  #isOwn({ key }: CrashRecord): boolean {
    return key.startsWith(this.#journal.prefix);
  }

  #isInJournal(key: string): boolean {
    const id = key.slice(this.#journal.prefix.length);
    return this.#journal.entries.has(id) || this.#journal.commands.has(id);
  }
}

function namespaceOf(key: string): string {
  return key.slice(0, key.lastIndexOf(OUTBOX_PREFIX));
}
