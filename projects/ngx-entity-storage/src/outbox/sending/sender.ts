import { DestroyRef, inject, signal, untracked } from '@angular/core';
import { firstValueFrom } from 'rxjs';
import { NETWORK } from '../../http/network/network';
import { injectAlarm } from '../../storage/timing/alarm';
import { injectDeadline } from '../../storage/timing/deadline';
import { LEDGER } from '../database/ledger';
import { Entry, PendingEntry, SentEntry, Wait } from '../entries/entry';
import { afterCommand, afterFailure, withoutData } from '../entries/transitions';
import { HeldLock } from '../locking/held-lock';
import { injectSenderLock, SenderLock } from '../locking/sender-lock';
import { fromStoredEntry, toStoredEntry } from '../stored/entry-format';
import { FileStore } from '../stored/file-store';
import { Journal } from '../stored/journal';
import { Delivery } from './delivery';
import { EntryClient } from './entry-client';
import { nextStep, obsoleteIds, Step } from './next-step';
import { failedWithCreate, prepare, withNewId } from './prepare';
import { Services } from './services';

/** How long a store that does not answer may hold up the queue. */
const APPLY_DEADLINE = 5000;

/** What a sender needs of its queue. */
export interface SenderHost {
  readonly journal: Journal;
  readonly files: FileStore;
  /** Whether the journal's namespace is the current one. */
  isCurrent(): boolean;
  /** Resolves once what a crash has undone is back in the journal. */
  recovered(): Promise<unknown>;
  /** Resolves once the writes that could not be queued, which are ahead, have ended. */
  readonly directWritesEnded: Promise<unknown>;
}

/** Works through one namespace's journal, a step at a time, while no other tab does. */
export class Sender {
  /** The waits that the next attempt cuts short. */
  readonly skippedWaits = signal<readonly Wait[]>([]);
  /** The attempt that is under way. */
  delivery?: Delivery;
  /** The error of the latest failure, as `HttpClient` gave it, for a caller in this tab. */
  lastFailure?: { readonly id: string; readonly error: unknown };
  /** Resolves once the latest result is in its store. */
  applied: Promise<unknown> = Promise.resolve();
  lastAppliedId?: string;

  readonly #host: SenderHost;
  readonly #journal: Journal;
  readonly #lock: SenderLock;
  readonly #ledger = inject(LEDGER);
  readonly #client = inject(EntryClient);
  readonly #services = inject(Services);
  readonly #network = inject(NETWORK);
  readonly #destroyRef = inject(DestroyRef);
  readonly #withDeadline = injectDeadline();
  readonly #alarm = injectAlarm(() => {
    this.#elapsedUntil = this.#alarmTime;
    void this.wake();
  });
  #alarmTime = Infinity;
  #elapsedUntil?: number;
  #running?: Promise<void>;
  #lastLedgerWrite?: Promise<unknown>;

  constructor(host: SenderHost) {
    this.#host = host;
    this.#journal = host.journal;
    this.#lock = injectSenderLock(host.journal.prefix);
  }

  /** Starts to work, unless it is working, and resolves when there is nothing more to do now. */
  wake(skippedWaits: readonly Wait[] = []): Promise<void> {
    if (skippedWaits.length > 0) {
      this.skippedWaits.update((old) => [...new Set([...old, ...skippedWaits])]);
    }
    this.#running ??= this.#run();
    return this.#running;
  }

  /** Stores an entry's next revision, in the journal at once and in the ledger soon. */
  save<E extends Entry>(next: E): E {
    const entry = { ...next, rev: next.rev + 1 };
    const key = this.#journal.prefix + entry.id;
    this.#journal.rewrite(entry);
    this.#lastLedgerWrite = this.#ledger.update(key, (old) => {
      // A tab that was frozen in mid-request may be far behind the one that took over.
      const isBehind = !!old?.entry && old.entry.rev > entry.rev;
      return isBehind ? undefined : { key, at: Date.now(), entry: toStoredEntry(entry) };
    });
    return entry;
  }

  async #run(): Promise<void> {
    try {
      await this.#host.recovered();
      while (this.#nextStep()) await this.#lock((lock) => this.#workUnder(lock));
    } finally {
      this.#running = undefined;
      this.skippedWaits.set([]);
    }
    const mayRetry = this.#isActive() && !untracked(this.#network.workingOffline);
    const until = mayRetry ? this.#journal.head()?.until : undefined;
    this.#alarmTime = until && until !== this.#elapsedUntil ? until : Infinity;
    this.#alarm(this.#alarmTime);
  }

  async #workUnder(lock: HeldLock): Promise<void> {
    for (let planned = this.#nextStep(); planned; planned = this.#nextStep()) {
      if (planned.kind === 'send') await this.#host.directWritesEnded;
      const record = await this.#ledger.update(this.#journal.prefix + planned.id, () => undefined);
      if (!(await lock.isHeld()) || this.#destroyRef.destroyed) return;

      this.#catchUp(planned.id, record?.entry && fromStoredEntry(record.entry));
      const step = this.#nextStep();
      if (step?.id !== planned.id) continue;
      if (step.kind === 'command') this.#carryOut(step);
      else if (step.kind === 'apply') await this.#apply(step.entry);
      else await this.#send(step.entry, lock);
    }
    if (this.#destroyRef.destroyed) return;
    for (const id of obsoleteIds(this.#journal)) this.#journal.remove(id);
    await this.#lastLedgerWrite;
  }

  /** Brings this tab's view of an entry up to date, before acting on it. */
  #catchUp(id: string, exact: Entry | undefined): void {
    // The ledger comes first, since it still has the answer of an entry that is done.
    if (exact) this.#journal.adopt(exact);
    this.#journal.reload(id);
    // The last sender may have had no room, or this tab may not have seen its write yet.
    const isUnfinished = exact?.state === 'done' && this.#journal.entries.get(id) === exact;
    if (isUnfinished) this.#journal.rewrite(exact);
  }

  #nextStep(): Step | undefined {
    if (!this.#isActive()) return undefined;
    return nextStep(this.#journal, {
      canApply: (entry) => this.#services.canApply(entry),
      isWorkingOffline: untracked(this.#network.workingOffline),
      skippedWaits: untracked(this.skippedWaits),
      now: Date.now(),
      elapsedUntil: this.#elapsedUntil,
    });
  }

  #isActive(): boolean {
    return !this.#destroyRef.destroyed && this.#host.isCurrent();
  }

  #carryOut({ id, command, commandId }: Step & { kind: 'command' }): void {
    const entry = this.#journal.entries.get(id);
    const next = entry && afterCommand(entry, command);
    if (next && next !== entry) {
      // The writes after a create that was never sent were meant for the entity that it would make.
      const isUnmade = next.state === 'done' && entry.state === 'pending';
      if (isUnmade) this.#saveAll(failedWithCreate(entry, this.#journal));
      this.save(next);
    }
    this.#journal.remove(commandId);
  }

  async #send(head: PendingEntry, lock: HeldLock): Promise<void> {
    // The attempt is stored first, so that whoever takes over knows that it is a resend.
    const leaving = this.#saveOutcome(prepare(head, this.#journal));
    if (leaving.state !== 'pending') return;
    this.skippedWaits.set([]);
    this.#elapsedUntil = undefined;

    const delivery = new Delivery(this.#client, this.#host.files);
    this.delivery = delivery;
    const result = await delivery.send(leaving, () => this.#host.isCurrent(), lock.lost);
    this.delivery = undefined;
    if (!result || lock.lost.aborted) return;

    this.#journal.reload(head.id);
    // It may have been wiped meanwhile, or finished by a tab that found the lease run out.
    const entry = this.#journal.entries.get(head.id);
    if (entry?.state !== 'pending' || entry.idempotencyKey !== leaving.idempotencyKey) return;
    if (result.kind !== 'accepted') {
      this.lastFailure = { id: entry.id, error: result.error };
      this.#saveOutcome(afterFailure(entry, result, Date.now(), Math.random()));
      return;
    }

    const sent = { ...result.entry, rev: entry.rev };
    // These come first, since nothing would change them if the tab closed in between.
    this.#saveAll(withNewId(sent, this.#journal));
    this.save(delivery.isDropped ? withoutData(sent) : sent);
    // At once, so that the caller finds the entity in the store.
    const step = this.#nextStep();
    if (step?.kind === 'apply' && step.id === sent.id) await this.#apply(step.entry);
  }

  #saveOutcome(entry: Entry): Entry {
    if (entry.state === 'failed') this.#saveAll(failedWithCreate(entry, this.#journal));
    return this.save(entry);
  }

  #saveAll(entries: readonly Entry[]): void {
    for (const entry of entries) this.save(entry);
  }

  async #apply(accepted: SentEntry): Promise<void> {
    let entry = accepted;
    if (entry.unmapped) {
      entry = this.#services.mapRow(entry);
      this.#saveAll(withNewId(entry, this.#journal));
      entry = this.save(entry);
    }
    this.lastAppliedId = entry.id;
    this.applied = this.#applyAndFinish(entry);
    await this.applied;
  }

  async #applyAndFinish(entry: SentEntry): Promise<void> {
    const applying = firstValueFrom(this.#services.apply(entry));
    // A store that is this slow still makes the write when it can.
    const isStored = await this.#withDeadline(applying, APPLY_DEADLINE, new Error()).catch(
      () => true,
    );
    if (this.#destroyRef.destroyed || this.#journal.entries.get(entry.id) !== entry) return;
    this.save({ ...entry, state: 'done' });
    // Finishing the entry has made room.
    if (!isStored && this.#host.isCurrent()) this.#services.apply(entry).subscribe();
  }
}
