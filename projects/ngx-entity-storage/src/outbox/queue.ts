import { inject, untracked } from '@angular/core';
import { RESPONSE_CACHES } from '../http/cache/response-caches';
import { HTTP_CACHE } from '../http/network/browser-cache/http-cache';
import { STORAGE_EVENTS } from '../storage/notices/storage-events';
import { isQuotaExceededError } from '../storage/storage-error';
import { Turns } from '../storage/timing/turns';
import { LOCAL_STORAGE } from '../storage/tokens';
import { WaitingCallers } from './calls/waiting-callers';
import { CrashLog } from './crash/crash-log';
import { CrashMarker } from './crash/crash-marker';
import { LEDGER } from './database/ledger';
import { OUTBOX_TABLES } from './database/outbox-tables';
import { Entry, hasLeft, isAccepted, Wait } from './entries/entry';
import { withoutData } from './entries/transitions';
import { Revisions } from './sending/revisions';
import { Sender, SenderHost } from './sending/sender';
import { Services } from './sending/services';
import { FileStore } from './stored/file-store';
import { Journal, JournalWrite } from './stored/journal';
import { eventFor, OutboxEvent } from './view/queued-write';

/** What a queue needs of its application. */
export interface QueueHost {
  currentNamespace(): string | null;
  /** False until the application's initializers are done. */
  hasStarted(): boolean;
  onChange(): void;
  onEvent(event: OutboxEvent): void;
}

/** One namespace's writes: where they are stored, who sends them, and who waits for them. */
export class Queue implements SenderHost {
  readonly journal: Journal;
  readonly revisions: Revisions;
  readonly files: FileStore;
  readonly sender: Sender;
  readonly callers = new WaitingCallers();
  /** The writes that are sent directly, for want of room. */
  readonly directWrites = new Turns();

  readonly #namespace: string;
  readonly #host: QueueHost;
  readonly #crashLog?: CrashLog;
  readonly #storage = inject(LOCAL_STORAGE);
  readonly #events = inject(STORAGE_EVENTS);
  readonly #services = inject(Services);
  readonly #caches = inject(RESPONSE_CACHES);
  readonly #httpCache = inject(HTTP_CACHE);
  readonly #ledger = inject(LEDGER);
  #isSwept = false;
  #isClearing = false;

  constructor(namespace: string, host: QueueHost) {
    this.#namespace = namespace;
    this.#host = host;
    this.journal = new Journal(this.#storage, namespace, {
      onEntry: (before, after) => this.#onEntry(before, after),
      onCommand: () => this.#onCommand(),
      onWrite: (write) => this.#onWrite(write),
      onFault: (error) => this.#events.report(error),
    });
    const { writes } = inject(OUTBOX_TABLES);
    this.#crashLog = writes && new CrashLog(writes, this.#storage, this.journal);
    this.revisions = new Revisions(this.journal, new CrashMarker(this.#storage, namespace));
    this.files = new FileStore(namespace);
    this.sender = new Sender(this);
  }

  isCurrent(): boolean {
    return this.#host.currentNamespace() === this.#namespace;
  }

  async recovered(): Promise<void> {
    const isRecovered = (await this.#crashLog?.recover()) ?? true;
    // Until then, a file may belong to a write that a crash has hidden.
    if (isRecovered && !this.#isSwept) this.files.sweep();
    this.#isSwept ||= isRecovered;
  }

  /** Reads all of the queue's keys again. */
  reload(): void {
    if (this.#crashLog?.isWiped()) this.journal.forgetUnstored();
    this.journal.reloadAll();
  }

  /** Looks for work in storage, and tries now in spite of the given waits. */
  drain(skippedWaits: readonly Wait[]): Promise<void> {
    this.reload();
    this.#crashLog?.ensureMarker();
    return this.sender.wake(skippedWaits);
  }

  /** Stores something of the queue's. On full storage, cached pages give way to it. */
  makingRoom<R>(store: () => R): R {
    for (;;) {
      try {
        return store();
      } catch (error) {
        if (!isQuotaExceededError(error) || !this.#caches.makeRoomIn(this.#storage)) throw error;
      }
    }
  }

  /** `clearNamespace` may keep unsent writes, but nothing that the server has said. */
  onCleared(): void {
    const { journal, revisions, sender } = this;
    if (sender.delivery) sender.delivery.isDropped = true;
    const cleared = this.#crashLog?.onCleared() ?? Promise.resolve();
    this.#isClearing = true;
    this.reload();
    for (const entry of [...journal.inState('sent').values()]) revisions.save(withoutData(entry));
    this.#isClearing = false;
    void this.#ledger.prune(({ key, entry }) => !!entry && key.startsWith(journal.prefix));
    void cleared.then(() => this.files.sweepCleared());
  }

  #onWrite(write: JournalWrite): void {
    this.#crashLog?.record(write);
    const { key, text, isUnstored } = write;
    if (isUnstored) return;
    this.#events.tellOtherApps({ kind: 'storage-event', storage: this.#storage, key, text });
  }

  #onCommand(): void {
    this.#host.onChange();
    if (this.isCurrent()) void this.sender.wake();
  }

  #onEntry(before: Entry | undefined, after: Entry | undefined): void {
    this.#host.onChange();
    // Whoever removed it, such as a sign-out or an older release, a crash must not bring it back.
    if (before && !after)
      this.#crashLog?.record({ key: this.journal.prefix + before.id, text: null });
    const needsFiles = after?.state === 'pending' || after?.state === 'failed';
    if (before?.files && !needsFiles) this.files.delete(before.files.key);
    if (!this.isCurrent()) return;

    if (after) this.#announce(before, after);
    if (after && hasLeft(after) && !(before && hasLeft(before))) this.#services.leaving.next(after);
    this.#showUntilStored(before, after);
    if (after?.state === 'pending' && after.wait) this.callers.releaseAll();
    else if (before && (!after || after.state === 'done')) this.callers.release(before.id);
    // Before the start only a new write is sent. An initializer may be waiting for it.
    if (this.#host.hasStarted() || !before) void this.sender.wake();
  }

  #showUntilStored(before: Entry | undefined, after: Entry | undefined): void {
    const isFinished = !!before && before.state !== 'done' && (!after || after.state === 'done');
    if (!isFinished || this.#isClearing || before.id === this.sender.lastAppliedId) return;
    // This tab may have missed the revision that was accepted, and got the last from the ledger.
    const accepted = before.state === 'sent' ? before : after;
    const hasData = accepted?.idempotencyKey !== undefined;
    if (hasData && isAccepted(accepted)) untracked(() => this.#services.showUntilStored(accepted));
  }

  #announce(before: Entry | undefined, after: Entry): void {
    const event = eventFor(before, after, this.journal.realIds);
    if (!event) return;
    if (isAccepted(after)) {
      this.#httpCache.lastChanges.noteWrite();
      // An entry that is finished may no longer have its data.
      const hasData = after.idempotencyKey !== undefined;
      if (hasData) this.#events.announce(() => this.#services.applyToOwnStores(after));
    }
    this.#events.announce(() => this.#host.onEvent(event));
    if (event.type !== 'queued') this.callers.release(after.id, after);
  }
}
