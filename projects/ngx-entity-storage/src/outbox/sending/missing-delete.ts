import { isMissing, ServerAnswer } from '../../http/answers/answer';
import { describeRefusal } from '../../http/answers/judge-write';
import { leadsThrough } from '../../http/urls/id-in-url';
import { collectionOf } from '../../http/writes/write';
import { requestUrlOf } from '../../http/writes/write-request';
import { AttemptResult } from '../attempts/entry-client';
import { Entry, PendingEntry, realIdOf } from '../entries/entry';
import { Setback } from '../entries/setback';
import { hasRenamed } from '../entries/transitions';
import { EntryIndex } from '../stored/entry-index';

/** The 404 or 410, if a try has taken that for the end of a delete. */
export function missingAnswerOf(result: AttemptResult | undefined): ServerAnswer | undefined {
  const answer = result?.kind === 'accepted' ? result.answer : undefined;
  return answer && isMissing(answer.status) ? answer : undefined;
}

/**
 * The setback for a delete whose 404 does not show that it is done. An earlier write may have given
 * the entity, or its parent, another id.
 *
 * @param unseen What other tabs have made of entries, and the index does not have yet.
 */
export function doubtAboutDelete(
  entry: PendingEntry,
  answer: ServerAnswer,
  index: EntryIndex,
  unseen: readonly Entry[],
): Setback | undefined {
  const concernsIt = (other: Entry): boolean =>
    index.isSameEntity(other, entry) ||
    leadsThrough(requestUrlOf(entry), collectionOf(other), `${other.entityId}`);
  const hasFailedBefore = (other: Entry): boolean =>
    other.state === 'failed' && other.id < entry.id;
  const cause = [...index.entries.values(), ...unseen]
    .filter((other) => other.entityId !== '' && (hasFailedBefore(other) || hasRenamed(other)))
    .find(concernsIt);
  if (!cause) return undefined;

  const explanation = hasRenamed(cause)
    ? `An earlier write has changed the id ${cause.entityId} to ${realIdOf(cause)}.`
    : 'An earlier write to it has failed, so it may live on under another id.';
  return { ...describeRefusal('rejected', answer, Date.now()), explanation };
}
