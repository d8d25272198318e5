import { Command, DoneEntry, hasLeft, PendingEntry, SentEntry, Wait } from '../entries/entry';
import { Fold } from '../folding/fold';
import { Journal } from '../stored/journal';
import { reasonNotToSend, waitsForService } from './prepare';

/** One piece of the sender's work. `id` names the entry that it concerns. */
export type Step = { readonly id: string } & (
  | { readonly kind: 'command'; readonly commandId: string; readonly command: Command }
  | { readonly kind: 'apply'; readonly entry: SentEntry }
  | ({ readonly kind: 'fold' } & Fold)
  | { readonly kind: 'send'; readonly entry: PendingEntry }
);

/** What the tab that asks can do. */
export interface Situation {
  /** Whether this tab has the service that an accepted write needs. */
  canApply(entry: SentEntry): boolean;
  /** Whether it has the service with an entry's `toBody` and `fromRow`. */
  hasService(entry: PendingEntry): boolean;
  nextFold(): Fold | undefined;
  readonly isWorkingOffline: boolean;
  /** The waits that it has a reason to cut short. */
  readonly skippedWaits: readonly Wait[];
  readonly now: number;
  /** The end of a wait whose timer has run out. That holds even if the clock says otherwise. */
  readonly elapsedUntil?: number;
}

/** How many finished entries stay in storage, for callers that still hold a temporary id. */
const KEPT_WHEN_DONE = 200;

/** What is to be done next, if anything. */
export function nextStep(journal: Journal, situation: Situation): Step | undefined {
  for (const [commandId, command] of journal.commands) {
    return { kind: 'command', id: command.target, commandId, command };
  }
  for (const entry of journal.inState('sent').values()) {
    if (situation.canApply(entry)) return { kind: 'apply', id: entry.id, entry };
  }
  const fold = situation.nextFold();
  if (fold) return foldStep(fold);

  const entry = journal.head();
  if (!entry || followsNewerFormat(entry, journal)) return undefined;
  // It takes no network to fail a write whose create has failed.
  const isReady = situation.isWorkingOffline
    ? reasonNotToSend(entry, journal) !== undefined
    : isDue(entry, situation);
  const cannotReadBack = !!entry.readBack && !!entry.service && !situation.hasService(entry);
  if (!isReady || cannotReadBack || waitsForService(entry, journal)) return undefined;
  return { kind: 'send', id: entry.id, entry };
}

/** The entries to ask the ledger about. Autosaves can come faster than its answers, so folds share one round. */
export function idsOfStep(step: Step, journal: Journal): string[] {
  if (step.kind !== 'fold') return [step.id];
  const run = journal.viewOf(step.first).filter(({ id }) => journal.foldableIds.has(id));
  return run.map(({ id }) => id);
}

export function foldStep(fold: Fold): Step {
  return { kind: 'fold', id: fold.second.id, ...fold };
}

/** The finished entries that nothing needs any more. */
export function obsoleteIds(journal: Journal): string[] {
  const done = journal.inState('done');
  if (done.size <= KEPT_WHEN_DONE || journal.head()) return [];

  const failedText = JSON.stringify([...journal.inState('failed').values()]);
  const isNeeded = ({ id, entityId }: DoneEntry): boolean =>
    failedText.includes(id) || failedText.includes(`${entityId}`);
  // Those that were discarded are of the least use.
  const discarded = [...done.values()].filter(({ sentAt }) => sentAt === undefined);
  const accepted = [...done.values()].filter(({ sentAt }) => sentAt !== undefined);
  const oldest = [...discarded, ...accepted].slice(0, -KEPT_WHEN_DONE);
  return oldest.filter((entry) => !isNeeded(entry)).map(({ id }) => id);
}

/** A write that a newer release has queued is not to be overtaken. */
function followsNewerFormat(entry: PendingEntry, journal: Journal): boolean {
  for (const [id, reason] of journal.unreadable) {
    const isOfNewerFormat = reason === 'version';
    // Ids sort in the order of the queue.
    const isAhead = id < entry.id;
    if (isOfNewerFormat && isAhead) return true;
  }
  return false;
}

function isDue({ wait, until = Infinity }: PendingEntry, situation: Situation): boolean {
  if (!wait || situation.skippedWaits.includes(wait)) return true;
  return until <= situation.now || until === situation.elapsedUntil;
}

/** Whether the tab that sends has let a POST leave, which another tab's resend might double. */
export function isPostOnItsWay(journal: Journal): boolean {
  const head = journal.head();
  return head?.method === 'POST' && hasLeft(head) && !head.wait;
}
