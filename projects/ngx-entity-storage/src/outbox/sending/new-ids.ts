import { isRecord, isSameJson } from '../../http/json';
import { isNamedAfter, Rename, renamedUrl } from '../../http/urls/id-in-url';
import { renameOf } from '../../http/writes/apply/rename';
import { collectionOf, kindOf } from '../../http/writes/write';
import { EntityId, idText } from '../../store/entity-id';
import { hasLeft, inOrder, PendingEntry, SentEntry } from '../entries/entry';
import { hasRenamed } from '../entries/transitions';
import { randomUuid } from '../ids/random';
import { withRealIds } from '../ids/real-ids';
import { isTempId } from '../ids/temp-id';
import { EntryIndex } from '../stored/entry-index';
import { laterWrites, writesBehind } from './dependencies';

/**
 * The later writes that have to follow, if the server has given an entity one id in place of
 * another. Unlike a temporary id, the old one may come to name another entity, so it is forgotten.
 */
export function withNewId(sent: SentEntry, index: EntryIndex): PendingEntry[] {
  const { entityId, realId = entityId } = sent;
  const rename = renameOf(sent);
  const isReplaced =
    kindOf(sent) === 'create' && !isTempId(entityId) && `${realId}` !== `${entityId}`;
  if (!isReplaced && !rename) return [];

  const ownWrites = laterWrites(sent, index);
  const followers = rename ? untilIdIsTaken(writesBehind(sent, index), sent, index) : ownWrites;
  return followers.flatMap((later) => {
    const { write } = withRealIds(later, index.realIds);
    const own = ownWrites.includes(later) ? withEntityId(write, realId) : write;
    const followed = rename ? withReferencesRenamed(own, rename) : own;
    return isSameJson(followed, write) ? [] : [withKeyOfItsOwn(followed)];
  });
}

/** A failed write that is tried again, with the ids that later writes have meanwhile changed. */
export function withRenamesSince(retried: PendingEntry, index: EntryIndex): PendingEntry {
  const finished = [...index.inState('done').values(), ...index.inState('sent').values()];
  const renames = finished.filter((later) => later.id > retried.id && hasRenamed(later));
  let write = retried;
  for (const later of renames.sort(inOrder)) {
    const { entityId, realId: newId = entityId } = later;
    const rename = { collection: collectionOf(later), oldId: `${entityId}`, newId };
    const isOwn = kindOf(write) !== 'create' && index.isSameEntity(write, later);
    write = withReferencesRenamed(isOwn ? withEntityId(write, newId) : write, rename);
  }
  return isSameJson(write, retried) ? retried : withKeyOfItsOwn(write);
}

/**
 * A request that has changed since it left is another one, and must not get the old one's answer.
 * A `POST` keeps its key all the same, since a refusal is better than a second row.
 */
function withKeyOfItsOwn(changed: PendingEntry): PendingEntry {
  const needsNewKey = hasLeft(changed) && changed.method !== 'POST';
  return needsNewKey ? { ...changed, idempotencyKey: randomUuid() } : changed;
}

/** From a create with the old id on, that id names the new entity. */
function untilIdIsTaken(
  writes: PendingEntry[],
  renamed: SentEntry,
  index: EntryIndex,
): PendingEntry[] {
  const takesId = (write: PendingEntry): boolean =>
    kindOf(write) === 'create' && index.isSameEntity(write, renamed);
  const end = writes.findIndex(takesId);
  return end < 0 ? writes : writes.slice(0, end);
}

function withEntityId(write: PendingEntry, newId: EntityId): PendingEntry {
  const replaceIn = (body: unknown): unknown => withIdReplaced(body, write, newId);
  const payload = write.isAction ? write.payload : replaceIn(write.payload);
  return { ...write, entityId: newId, body: replaceIn(write.body) as object | undefined, payload };
}

/** A body with the entity's own id replaced, in or out of an envelope. */
function withIdReplaced(body: unknown, write: PendingEntry, newId: EntityId): unknown {
  const { idKey, entityId } = write;
  if (!isRecord(body)) return body;
  if (idKey in body) return `${body[idKey]}` === `${entityId}` ? { ...body, [idKey]: newId } : body;
  const [name = '', ...otherNames] = Object.keys(body);
  const isEnvelope = otherNames.length === 0 && (name === 'data' || isNamedAfter(write, name));
  return isEnvelope ? { [name]: withIdReplaced(body[name], write, newId) } : body;
}

function withReferencesRenamed(write: PendingEntry, rename: Rename): PendingEntry {
  const { url, itemUrl, collectionUrl, body, payload } = write;
  return {
    ...write,
    url: renamedUrl(url, rename),
    itemUrl: itemUrl && renamedUrl(itemUrl, rename),
    collectionUrl: collectionUrl && renamedUrl(collectionUrl, rename),
    body: withForeignKeysRenamed(body, rename),
    payload: withForeignKeysRenamed(payload, rename),
    readBack: withForeignKeysRenamed(write.readBack, rename),
  };
}

/** A slug is also a word that a person may have typed, so only a field named for it follows. */
function withForeignKeysRenamed<V>(value: V, rename: Rename): V {
  if (Array.isArray(value)) return value.map((item) => withForeignKeysRenamed(item, rename)) as V;
  if (!isRecord(value)) return value;
  const fields = Object.entries(value).map(([name, field]) => {
    const isForeignKey = idText(field) === rename.oldId && isNamedAfter(rename.collection, name);
    return [name, isForeignKey ? rename.newId : withForeignKeysRenamed(field, rename)];
  });
  return Object.fromEntries(fields) as V;
}
