import { isRecord } from '../../http/json';
import { mayBeRounded } from '../../http/urls/item-url';
import { changedIdOf } from '../../http/writes/apply-write';
import { kindOf } from '../../http/writes/write';
import { Entry, EntryFields, FailedEntry, PendingEntry, SentEntry } from '../entries/entry';
import { toFailed } from '../entries/transitions';
import { withRealIds } from '../ids/real-ids';
import { isTempId } from '../ids/temp-id';
import { EntryIndex } from '../stored/entry-index';

// How an entry depends on the ones before it.

const NOT_CREATED = 'It refers to an entity that the server did not create.';

/** The entry as it is about to leave, or as failed if it must not. */
export function prepare(head: PendingEntry, index: EntryIndex): PendingEntry | FailedEntry {
  const entry = withRealIds({ ...head, wait: undefined, until: undefined }, index.realIds).write;
  const lastError = reasonNotToSend(head, index);
  if (lastError) return toFailed(entry, { status: 0, lastError });
  return { ...entry, ...baseOf(head, index.entries), attempts: (head.attempts ?? 0) + 1 };
}

export function reasonNotToSend(entry: PendingEntry, index: EntryIndex): string | undefined {
  const { missingIds } = withRealIds(entry, index.realIds);
  if (missingIds.length > 0 || followsFailedCreate(entry, index)) return NOT_CREATED;
  const hasIdInUrl = kindOf(entry) !== 'create' && kindOf(entry) !== 'action';
  if (hasIdInUrl && mayBeRounded(entry.entityId)) {
    return 'Its id is beyond Number.MAX_SAFE_INTEGER, and may have been rounded.';
  }
  return undefined;
}

/** Whether an entry needs an id or a version that only `fromRow` can find in an earlier answer. */
export function waitsForService(entry: PendingEntry, index: EntryIndex): boolean {
  if (index.inState('sent').size === 0) return false;
  const unmapped = [...index.inState('sent').values()].filter((sent) => sent.unmapped);
  const { missingIds } = withRealIds(entry, index.realIds);
  return unmapped.some(
    (sent) =>
      missingIds.includes(`${sent.entityId}`) ||
      (sent.id === entry.predecessorId && hidesBase(sent)),
  );
}

/** The `ETag` and the version that a write is based on. Only its own predecessors advance them. */
export function baseOf(
  entry: Entry,
  entries: ReadonlyMap<string, Entry>,
): Pick<EntryFields, 'etag' | 'rowVersion'> {
  let source = entry;
  let earlier = entries.get(entry.predecessorId ?? '');
  // A write that has never left passes on the base of the one before it.
  while (!source.attempts && earlier && earlier.id < source.id) {
    source = earlier;
    earlier = entries.get(source.predecessorId ?? '');
  }
  const rowVersion = entry.versionKey && (source.rowVersion ?? entry.rowVersion);
  if (!entry.etagKey) return { etag: source.etag, rowVersion };
  const isOthersWildcard = source !== entry && source.etag === '*';
  return { etag: isOthersWildcard ? entry.etag : (source.etag ?? entry.etag), rowVersion };
}

/**
 * The later writes to an entity, under the id that the server has given it in place of another.
 * Unlike a temporary id, the old one may belong to another entity, so it is not remembered.
 */
export function withNewId(sent: SentEntry, index: EntryIndex): PendingEntry[] {
  const { entityId, realId = entityId, idKey } = sent;
  const isReplaced =
    kindOf(sent) === 'create' && !isTempId(entityId) && `${realId}` !== `${entityId}`;
  if (!isReplaced && !changedIdOf(sent)) return [];

  return laterWrites(sent, index).map((later) => ({
    ...later,
    entityId: realId,
    body: withIdReplaced(later.body, idKey, entityId, realId) as object | undefined,
    payload: later.isAction
      ? later.payload
      : withIdReplaced(later.payload, idKey, entityId, realId),
  }));
}

/** The later writes to the entity of a create with its own id, as failed. That id may be taken. */
export function failedWithCreate(create: Entry, index: EntryIndex): FailedEntry[] {
  if (kindOf(create) !== 'create' || isTempId(create.entityId)) return [];
  const fail = (later: PendingEntry): FailedEntry =>
    toFailed(later, { status: 0, lastError: NOT_CREATED });
  return laterWrites(create, index).map(fail);
}

/** The writes to the same entity that follow an entry, and have never left. */
function laterWrites(entry: Entry, index: EntryIndex): PendingEntry[] {
  const writes: PendingEntry[] = [];
  for (const { id } of index.viewOf(entry)) {
    const later = index.entries.get(id);
    if (id <= entry.id || later?.state !== 'pending' || later.attempts) continue;
    // From another create on, the id names that entity.
    if (kindOf(later) === 'create') break;
    writes.push(later);
  }
  return writes;
}

function followsFailedCreate(entry: PendingEntry, index: EntryIndex): boolean {
  if (kindOf(entry) === 'create' || index.inState('failed').size === 0) return false;
  const isEarlierCreate = (other: Entry): boolean =>
    other.id < entry.id && kindOf(other) === 'create';
  const create = index.viewOf(entry).filter(isEarlierCreate).at(-1);
  return create?.state === 'failed' && !isTempId(create.entityId);
}

function hidesBase({ unmapped, versionKey, etagKey }: SentEntry): boolean {
  return [versionKey, etagKey].some((key) => key && !(key in Object(unmapped?.row)));
}

/** A body with the entity's own id replaced, in or out of an envelope. */
function withIdReplaced(body: unknown, idKey: string, oldId: unknown, newId: unknown): unknown {
  if (!isRecord(body)) return body;
  if (idKey in body) return `${body[idKey]}` === `${oldId}` ? { ...body, [idKey]: newId } : body;
  const [name, ...otherNames] = Object.keys(body);
  const isEnvelope = name === 'data' && otherNames.length === 0;
  return isEnvelope ? { data: withIdReplaced(body[name], idKey, oldId, newId) } : body;
}
