import { DestroyRef, inject, signal, untracked } from '@angular/core';
import { Answer } from '../http/answer';
import { injectAlarm } from '../storage/alarm';
import { afterAnswer } from './after-answer';
import { afterCommand } from './after-command';
import { Delivery } from './courier';
import { Command, Entry, Wait, withoutData } from './entry';
import { Journal } from './journal';
import { LEDGER } from './ledger';
import { nextStep, obsoleteIds, Step } from './next-step';
import { prepare, redirect } from './prepare';
import { injectSenderLock } from './sender-lock';

/** What a sender needs of its application. */
export interface SenderHost {
  /** Whether the journal's namespace is the current one. */
  isCurrent(): boolean;
  workingOffline(): boolean;
  /** The stores that have a service in this tab. */
  stores(): Iterable<string>;
  /** False if the store had no room. */
  takeIn(entry: Entry): boolean;
  /** Resolves once the writes that could not be queued, which are ahead, have ended. */
  directWrites(): Promise<unknown>;
  send(entry: Entry, delivery: Delivery): Promise<Answer>;
}

/** Works through one namespace's journal, a step at a time, while no other tab does. */
export class Sender {
  /** The waits that the next attempt cuts short. */
  readonly skipped = signal<readonly Wait[]>([]);
  /** The request that is on its way. */
  delivery?: Delivery;
  readonly #journal: Journal;
  readonly #host: SenderHost;
  readonly #ledger = inject(LEDGER);
  readonly #destroyRef = inject(DestroyRef);
  readonly #alarm = injectAlarm(() => {
    this.#rungFor = this.#alarmTime;
    void this.wake();
  });
  #alarmTime = Infinity;
  #rungFor?: number;
  readonly #lock: ReturnType<typeof injectSenderLock>;
  #running?: Promise<void>;
  #recorded?: Promise<unknown>;

  constructor(journal: Journal, host: SenderHost) {
    this.#journal = journal;
    this.#host = host;
    this.#lock = injectSenderLock(journal.prefix);
  }

  /** Starts a pass, unless one is running, and resolves when there is nothing more to do now. */
  wake(...skipped: Wait[]): Promise<void> {
    if (skipped.length) this.skipped.update((old) => [...new Set([...old, ...skipped])]);
    return (this.#running ??= Promise.resolve().then(() => this.#run()));
  }

  /** Stores an entry's next revision, in the journal at once and in the ledger soon. */
  save(next: Entry): Entry {
    const [key, entry] = [this.#journal.prefix + next.id, { ...next, rev: next.rev + 1 }];
    this.#journal.rewrite(entry);
    this.#recorded = this.#ledger.update(key, () => ({ key, at: Date.now(), entry }));
    return entry;
  }

  async #run(): Promise<void> {
    try {
      while (this.#next()) await this.#lock((isHeld) => this.#pass(isHeld));
    } finally {
      this.#running = undefined;
      this.skipped.set([]);
    }
    const idle =
      this.#destroyRef.destroyed || !this.#host.isCurrent() || this.#host.workingOffline();
    const until = idle ? undefined : this.#journal.head()?.until;
    this.#alarm((this.#alarmTime = until && until !== this.#rungFor ? until : Infinity));
  }

  async #pass(isHeld: () => Promise<boolean>): Promise<void> {
    const journal = this.#journal;
    for (let step = this.#next(); step; step = this.#next()) {
      if (step.kind === 'send') await this.#host.directWrites();
      const exact = (await this.#ledger.update(journal.prefix + step.id, () => undefined))?.entry;
      if (!(await isHeld()) || this.#destroyRef.destroyed) break;
      // The ledger comes first, since it still has the answer of an entry that is done.
      if (exact) journal.adopt(exact);
      journal.sync(step.id);
      const entry = journal.entries.get(step.id);
      // The last sender may have had no room, or this tab may not have seen its write yet.
      if (entry && entry === exact && entry.state === 'done') journal.rewrite(entry);
      const now = this.#next();
      if (now?.id !== step.id) continue;
      if (now.kind === 'command') this.#obey(now.commandId, entry);
      else if (now.kind === 'take-in') this.#takeIn(entry as Entry);
      else await this.#send(entry as Entry);
    }
    if (!this.#destroyRef.destroyed) for (const id of obsoleteIds(journal)) journal.remove(id);
    await this.#recorded;
  }

  #next(): Step | undefined {
    if (this.#destroyRef.destroyed || !this.#host.isCurrent()) return undefined;
    return nextStep(this.#journal, {
      stores: this.#host.stores(),
      workingOffline: this.#host.workingOffline(),
      skipped: untracked(this.skipped),
      now: Date.now(),
      rungFor: this.#rungFor,
    });
  }

  #obey(commandId: string, entry?: Entry): void {
    const next = entry && afterCommand(entry, this.#journal.commands.get(commandId) as Command);
    if (next && next !== entry) this.save(next);
    this.#journal.remove(commandId);
  }

  #takeIn(entry: Entry): void {
    const saved = this.#host.takeIn(entry);
    this.save({ ...entry, state: 'done' });
    // Finishing the entry has made room.
    if (!saved) this.#host.takeIn(entry);
  }

  async #send(head: Entry): Promise<void> {
    const journal = this.#journal;
    // The attempt is stored first, so that whoever takes over knows that it is a resend.
    const leaving = this.save(prepare(head, journal.entries, journal.realIds));
    if (leaving.state === 'failed') return;
    this.skipped.set([]);
    this.#rungFor = undefined;
    const delivery: Delivery = (this.delivery = { isCurrent: () => this.#host.isCurrent() });
    const answer = await this.#host.send(leaving, delivery);
    this.delivery = undefined;
    if (this.#destroyRef.destroyed) return;

    journal.sync(head.id);
    // It may have been wiped meanwhile, or finished by a tab that found the lease run out.
    const entry = journal.entries.get(head.id);
    if (entry?.state !== 'pending' || entry.key !== leaving.key) return;
    const next = afterAnswer(entry, answer, Date.now(), Math.random());
    if (next.state !== 'sent') return void this.save(next);
    // These come first, since nothing would redirect them if the tab closed in between.
    for (const later of redirect(next, journal)) this.save(later);
    const sent = this.save(delivery.dropped ? withoutData(next) : next);
    // Within the same task, so that the caller finds the entity in the store.
    const step = this.#next();
    if (step?.kind === 'take-in' && step.id === sent.id) this.#takeIn(sent);
  }
}
