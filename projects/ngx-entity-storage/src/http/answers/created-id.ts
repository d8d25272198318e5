import { EntityId } from '../../store/entity-id';
import { valueAt } from '../json';
import { collectionNames, idInQuery } from '../urls/item-url';
import { isPlainId, segmentsOf, segmentsUnder, stemOf, withoutSuffix } from '../urls/paths';
import { Write } from '../writes/write';
import { contentOf, headerOf, ServerAnswer } from './answer';

const JOB_WORD = /^(jobs?|operations?|queues?|status(es)?)$/;

/** The id that `Location` names. One that leads to a job, or deeper than the entity, names none. */
export function idInLocation(write: Write, answer: ServerAnswer): EntityId | undefined {
  const location = headerOf(answer, 'Location');
  if (!location || /%(?![\da-f]{2})/i.test(location)) return undefined;
  const text = idInQuery(write, location) ?? idInPath(write, location, answer.status);
  return text ? toEntityId(write, text) : undefined;
}

/** The id that the body of a 201 consists of. A word such as `Created` is none. */
export function idInPlainBody(write: Write, answer: ServerAnswer): EntityId | undefined {
  if (answer.status !== 201) return undefined;
  const body = contentOf(answer);
  const value = valueAt(body, write.itemPath) ?? body;
  const canBeId = typeof value === 'string' || Number.isSafeInteger(value);
  const text = `${value}`.trim();
  return canBeId && isPlainId(text) ? toEntityId(write, text) : undefined;
}

/** An id that came as text, in the type that the collection's other ids have. */
export function toEntityId({ textIds }: Write, text: string): EntityId {
  const isSafeInteger = /^(0|[1-9]\d{0,14})$/.test(text);
  return isSafeInteger && !textIds ? Number(text) : text;
}

function idInPath(write: Write, location: string, status: number): string | undefined {
  const rest = segmentsUnder(location, collectionNames(write));
  if (rest) return rest.length === 1 ? idInSegment(rest[0]) : undefined;

  // Only a 201 has to name what it created, wherever that is.
  if (status !== 201) return undefined;
  const [last, parent = ''] = segmentsOf(location).reverse();
  if (!last || JOB_WORD.test(stemOf(parent))) return undefined;
  const isBelowEntity = isPlainId(parent) && !isPlainId(withoutSuffix(last));
  return isBelowEntity ? undefined : idInSegment(last);
}

function idInSegment(segment: string): string | undefined {
  if (JOB_WORD.test(stemOf(segment))) return undefined;
  const stem = withoutSuffix(segment);
  return isPlainId(stem) ? stem : segment;
}
