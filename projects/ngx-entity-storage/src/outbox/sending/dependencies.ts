import { segmentsOf, withoutSuffix } from '../../http/urls/paths';
import { kindOf } from '../../http/writes/write';
import { EntityId } from '../../store/entity-id';
import { Entry, FailedEntry, hasLeft, isAccepted, PendingEntry } from '../entries/entry';
import { toFailed } from '../entries/transitions';
import { isTempId } from '../ids/temp-id';
import { EntryIndex } from '../stored/entry-index';

// How a write's fate depends on that of the writes before it.

export const NOT_CREATED = 'It refers to an entity that the server did not create.';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

export function isUuid(id: unknown): boolean {
  return typeof id === 'string' && UUID.test(id);
}

/** The writes to the same entity that follow an entry, and have never left. */
export function laterWrites(entry: Entry, index: EntryIndex): PendingEntry[] {
  const writes: PendingEntry[] = [];
  for (const { id } of index.viewOf(entry)) {
    const later = index.entries.get(id);
    if (id <= entry.id || later?.state !== 'pending' || hasLeft(later)) continue;
    // From another create on, the id names that entity.
    if (kindOf(later) === 'create') break;
    writes.push(later);
  }
  return writes;
}

/** The writes to any entity that follow an entry, and have never left. */
export function writesBehind(entry: Entry, index: EntryIndex): PendingEntry[] {
  const pending = [...index.inState('pending').values()];
  return pending.filter((later) => later.id > entry.id && !hasLeft(later));
}

/** The writes that depend on a create with its own id, as failed. That id may be taken. */
export function failedWithCreate(create: Entry, index: EntryIndex): FailedEntry[] {
  if (!hasOwnId(create)) return [];
  const dependents = isUuid(create.entityId)
    ? writesBehind(create, index).filter((later) => dependsOn(later, create, index))
    : laterWrites(create, index);
  return dependents.flatMap((later) => [
    toFailed(later, { status: 0, lastError: NOT_CREATED }),
    ...failedWithCreate(later, index),
  ]);
}

export function followsFailedCreate(entry: PendingEntry, index: EntryIndex): boolean {
  const failed = [...index.inState('failed').values()];
  return failed.some((create) => hasOwnId(create) && dependsOn(entry, create, index));
}

function hasOwnId(create: Entry): boolean {
  return kindOf(create) === 'create' && !isTempId(create.entityId);
}

function dependsOn(entry: PendingEntry, create: Entry, index: EntryIndex): boolean {
  if (entry.id <= create.id) return false;
  const isToEntity = index.isSameEntity(entry, create);
  const refersToIt = isToEntity ? kindOf(entry) !== 'create' : namesUuid(entry, create.entityId);
  if (!refersToIt) return false;

  const isMadeAgain = (other: Entry): boolean =>
    other.id > create.id &&
    other.id < entry.id &&
    kindOf(other) === 'create' &&
    (other.state === 'pending' || isAccepted(other)) &&
    index.isSameEntity(other, create);
  return ![...index.entries.values()].some(isMadeAgain);
}

/** Unlike a number or a word, a UUID names one entity wherever it stands. */
function namesUuid({ url, itemUrl = '', body, payload }: PendingEntry, id: EntityId): boolean {
  if (!isUuid(id)) return false;
  const segments = [...segmentsOf(url), ...segmentsOf(itemUrl)].map(withoutSuffix);
  return segments.includes(`${id}`) || holdsValue([body, payload], id);
}

function holdsValue(data: unknown, value: unknown): boolean {
  if (typeof data !== 'object' || data === null) return data === value;
  return Object.values(data).some((field) => holdsValue(field, value));
}
