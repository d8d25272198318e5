import { Entry, Wait } from './entry';
import { Journal } from './journal';
import { withRealIds } from './prepare';

/** One piece of the sender's work, and the id of the entry that it concerns. */
export type Step =
  | { readonly kind: 'command'; readonly id: string; readonly commandId: string }
  | { readonly kind: 'take-in' | 'send'; readonly id: string };

/** What the tab that asks can do. */
export interface Situation {
  /** The stores that it has a service for. */
  readonly stores: Iterable<string>;
  readonly workingOffline: boolean;
  /** The waits that it has a reason to cut short. */
  readonly skipped: readonly Wait[];
  readonly now: number;
  /** The end of a wait whose timer has run out. That holds even if the clock says otherwise. */
  readonly rungFor?: number;
}

/** What is to be done next, if anything. */
export function nextStep(journal: Journal, situation: Situation): Step | undefined {
  for (const [commandId, { target }] of journal.commands) {
    return { kind: 'command', id: target, commandId };
  }
  for (const store of situation.stores) {
    for (const id of journal.inState('sent', store).keys()) return { kind: 'take-in', id };
  }
  const head = journal.head();
  // A write that a newer version of the application queued is not to be overtaken.
  if (!head || [...journal.unreadable].some(([id, code]) => code === 'version' && id < head.id)) {
    return undefined;
  }
  // It takes no network to fail a write whose create has failed.
  const goes = situation.workingOffline
    ? !withRealIds(head, journal.realIds)[1]
    : isDue(head, situation);
  return goes ? { kind: 'send', id: head.id } : undefined;
}

function isDue({ wait, until = Infinity }: Entry, { skipped, now, rungFor }: Situation): boolean {
  return !wait || until <= now || until === rungFor || skipped.includes(wait);
}

/** How many finished entries stay in storage, for callers that still hold a temporary id. */
const KEPT = 200;

/** The finished entries that nothing needs any more. */
export function obsoleteIds(journal: Journal): string[] {
  const done = journal.inState('done');
  if (done.size <= KEPT || journal.head()) return [];
  const failed = JSON.stringify([...journal.inState('failed').values()]);
  // Those that were discarded sort last, and are of the least use.
  const [accepted, discarded] = [true, false].map((sent) =>
    [...done.values()].filter(({ sentAt }) => !!sentAt === sent),
  );
  return [...discarded, ...accepted]
    .slice(0, -KEPT)
    .filter(({ id, entityId }) => !failed.includes(id) && !failed.includes(`${entityId}`))
    .map(({ id }) => id);
}
