import { DestroyRef, inject, signal, untracked } from '@angular/core';
import { firstValueFrom, of } from 'rxjs';
import { isMissing } from '../../http/answers/answer';
import { NETWORK } from '../../http/network/network';
import { isEdit } from '../../http/writes/write';
import { injectAlarm } from '../../storage/timing/alarm';
import { injectDeadline } from '../../storage/timing/deadline';
import { Turns } from '../../storage/timing/turns';
import { Delivery } from '../attempts/delivery';
import { AttemptResult, EntryClient } from '../attempts/entry-client';
import { Prober } from '../attempts/prober';
import { READ_BACK } from '../attempts/read-back-hooks';
import { PendingEntry, SentEntry, Wait } from '../entries/entry';
import { afterSetback, Setback } from '../entries/setback';
import { withoutData } from '../entries/transitions';
import { Folder, FolderHost } from '../folding/folder';
import { HeldLock } from '../locking/held-lock';
import { injectSenderLock, SenderLock } from '../locking/sender-lock';
import { FileStore } from '../stored/file-store';
import { Journal } from '../stored/journal';
import { doubtAboutDelete, missingAnswerOf } from './missing-delete';
import { foldStep, idsOfStep, isPostOnItsWay, nextStep, obsoleteIds, Step } from './next-step';
import { prepare } from './prepare';
import { Revisions } from './revisions';
import { Services } from './services';

/** How long a store that does not answer may hold up the queue. */
const APPLY_DEADLINE = 5000;

/** What a sender needs of its queue. */
export interface SenderHost extends FolderHost {
  readonly files: FileStore;
  /** Whether the journal's namespace is the current one. */
  isCurrent(): boolean;
  /** Resolves once what a crash has undone is back in the journal. */
  recovered(): Promise<unknown>;
  /** The writes that could not be queued. They are ahead of the queue. */
  readonly directWrites: Turns;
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
  readonly #folder: Folder;
  readonly #revisions: Revisions;
  readonly #client = inject(EntryClient);
  readonly #prober = inject(Prober);
  readonly #readBack = inject(READ_BACK, { optional: true });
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
  /** Set during a delivery. Autosaves must not pile up behind a slow request. */
  #foldMeanwhile?: () => void;

  constructor(host: SenderHost) {
    this.#host = host;
    this.#journal = host.journal;
    this.#revisions = host.revisions;
    this.#folder = new Folder(host);
    this.#lock = injectSenderLock(host.journal.prefix, () => isPostOnItsWay(host.journal));
  }

  /** Starts to work, unless it is working, and resolves when there is nothing more to do now. */
  wake(skippedWaits: readonly Wait[] = []): Promise<void> {
    if (skippedWaits.length > 0) {
      this.skippedWaits.update((old) => [...new Set([...old, ...skippedWaits])]);
    }
    this.#foldMeanwhile?.();
    this.#running ??= this.#run();
    return this.#running;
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
    await this.#takeSteps(lock, () => this.#nextStep());
    if (this.#destroyRef.destroyed || !(await lock.isHeld())) return;
    for (const id of obsoleteIds(this.#journal)) this.#journal.remove(id);
    await this.#revisions.whenInLedger();
  }

  /** Plans each step, asks the ledger about its entries, and takes it if it still stands. */
  async #takeSteps(lock: HeldLock, plan: () => Step | undefined): Promise<void> {
    const directWritesEnded = this.#host.directWrites.take(() => of(null));
    for (let planned = plan(); planned; planned = plan()) {
      if (planned.kind === 'send') await firstValueFrom(directWritesEnded);
      const ids = idsOfStep(planned, this.#journal);
      const exact = await Promise.all(ids.map((id) => this.#revisions.readExact(id)));
      if (!(await lock.isHeld()) || this.#destroyRef.destroyed) return;

      ids.forEach((id, index) => this.#revisions.catchUp(id, exact[index]));
      if (planned.kind === 'fold') {
        this.#foldAmong(ids, plan);
        continue;
      }
      const step = plan();
      if (step?.id !== planned.id || step.kind === 'fold') continue;
      if (step.kind === 'command') this.#revisions.carryOut(step.commandId, step.command);
      else if (step.kind === 'apply') await this.#apply(step.entry);
      else await this.#send(step.entry, lock);
    }
  }

  #foldAmong(exactIds: readonly string[], plan: () => Step | undefined): void {
    for (let step = plan(); step?.kind === 'fold'; step = plan()) {
      if (!exactIds.includes(step.first.id) || !exactIds.includes(step.second.id)) return;
      this.#folder.carryOut(step);
    }
  }

  #nextStep(): Step | undefined {
    if (!this.#isActive()) return undefined;
    return nextStep(this.#journal, {
      canApply: (entry) => this.#services.canApply(entry),
      hasService: (entry) => !!this.#services.ownerOf(entry),
      nextFold: () => this.#folder.next(undefined),
      isWorkingOffline: untracked(this.#network.workingOffline),
      skippedWaits: untracked(this.skippedWaits),
      now: Date.now(),
      elapsedUntil: this.#elapsedUntil,
    });
  }

  #isActive(): boolean {
    return !this.#destroyRef.destroyed && this.#host.isCurrent();
  }

  async #send(head: PendingEntry, lock: HeldLock): Promise<void> {
    const prepared = prepare(head, this.#journal);
    if (prepared.state !== 'pending') return this.#revisions.saveUndelivered(prepared);
    this.skippedWaits.set([]);
    this.#elapsedUntil = undefined;

    // Its wait is over, though a read comes before its request.
    const due = prepared.readBack && head.wait ? this.#revisions.save(prepared) : prepared;
    const delivery = this.#deliveryOf(due, lock);
    const result = await this.#runWhileFolding(delivery, lock);
    const missing = missingAnswerOf(result);
    const unseen = missing ? await this.#revisions.readUnseen() : [];
    const entry = result && !lock.lost.aborted ? this.#stillPending(delivery.entry) : undefined;
    if (!result || !entry) return;

    const doubt = missing && doubtAboutDelete(entry, missing, this.#journal, unseen);
    const outcome = doubt ?? result;
    if (outcome.kind !== 'accepted') return this.#onSetback(entry, outcome, delivery);
    const sent = { ...outcome.entry, rev: entry.rev };
    this.#revisions.updateWritesAfter(sent, outcome.before);
    this.#revisions.save(delivery.isDropped ? withoutData(sent) : sent);
    // At once, so that the caller finds the entity in the store.
    const step = this.#nextStep();
    if (step?.kind === 'apply' && step.id === sent.id) await this.#apply(step.entry);
  }

  #deliveryOf(entry: PendingEntry, lock: HeldLock): Delivery {
    const { files, callers } = this.#host;
    return new Delivery(entry, {
      client: this.#client,
      prober: this.#prober,
      readBack: this.#readBack,
      files,
      lost: lock.lost,
      mayLeave: () => this.#host.isCurrent(),
      hasCaller: (id) => callers.has(id),
      isStillDue: async (sending) => (await lock.isHeld()) && this.#isUntouched(sending),
      save: (leaving) => this.#revisions.save(leaving),
    });
  }

  async #runWhileFolding(delivery: Delivery, lock: HeldLock): Promise<AttemptResult | undefined> {
    const planFold = (): Step | undefined => {
      const fold = this.delivery === delivery && this.#folder.next(delivery.entry.id);
      return fold ? foldStep(fold) : undefined;
    };
    let folding: Promise<void> | undefined;
    this.#foldMeanwhile = () => {
      if (folding || !planFold()) return;
      folding = this.#takeSteps(lock, planFold).finally(() => (folding = undefined));
    };
    this.delivery = delivery;
    try {
      return await delivery.run();
    } finally {
      this.delivery = undefined;
      this.#foldMeanwhile = undefined;
    }
  }

  /** It may have been wiped meanwhile, or finished by a tab that found the lease run out. */
  #stillPending({ id, idempotencyKey }: PendingEntry): PendingEntry | undefined {
    this.#journal.reload(id);
    const entry = this.#journal.entries.get(id);
    const isSameRequest = entry?.state === 'pending' && entry.idempotencyKey === idempotencyKey;
    return isSameRequest ? entry : undefined;
  }

  #isUntouched(entry: PendingEntry): boolean {
    const commands = [...this.#journal.commands.values()];
    const hasCommand = commands.some(({ target }) => target === entry.id);
    return !hasCommand && this.#stillPending(entry)?.rev === entry.rev;
  }

  #onSetback(entry: PendingEntry, setback: Setback, delivery: Delivery): void {
    this.lastFailure = { id: entry.id, error: setback.error };
    const isGone = isEdit(entry) && setback.kind === 'rejected' && isMissing(setback.status);
    const serverRow = isGone ? {} : setback.serverRow;
    if (serverRow && !delivery.isDropped) this.#services.showServerRow(delivery.entry, serverRow);
    this.#revisions.saveUndelivered(afterSetback(entry, setback, Date.now(), Math.random()));
  }

  async #apply(accepted: SentEntry): Promise<void> {
    let entry = accepted;
    if (entry.unmapped) {
      entry = this.#services.mapRow(entry);
      this.#revisions.updateWritesAfter(entry);
      entry = this.#revisions.save(entry);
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
    this.#revisions.save({ ...entry, state: 'done' });
    // Finishing the entry has made room.
    if (!isStored && this.#host.isCurrent()) this.#services.apply(entry).subscribe();
  }
}
