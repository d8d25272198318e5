import { EntityId, fieldOf, idText } from '../../store/entity-id';
import { hashOf } from '../../store/hash';
import { isRecord, isSameJson } from '../json';
import { mayBeRounded } from '../urls/item-url';
import { isPlainId, stemOf } from '../urls/paths';
import { Acceptance, isEdit, kindOf, Write } from '../writes/write';
import { headerOf, ServerAnswer } from './answer';
import { idInLocation, idInPlainBody, toEntityId } from './created-id';
import { Redirect } from './redirect';

type Fields = Record<string, unknown>;

/** The row in an answer, if it is about the entity that was written. A job's receipt is not. */
export function itemOf(write: Write, row: unknown, status: number): Fields | undefined {
  if (!isRecord(row) || !idText(row[write.idKey]) || mayBeRounded(row[write.idKey]))
    return undefined;
  // `fromRow` gives undefined for each field that a short answer lacks.
  const fields = Object.fromEntries(Object.entries(row).filter(([, value]) => value !== undefined));
  const hasId = hasIdOfWrite(write, fields) || isRenamed(write, fields, status);
  return hasId && isAboutEntity(write, fields, status) ? fields : undefined;
}

/** Whether an item shows that the write was made, wherever the answer came from. */
export function provesWrite(write: Write, item: Fields | undefined): boolean {
  return !!item && (kindOf(write) === 'remove' || repeatsSentValue(write, item));
}

/** What the answer to an accepted write says about the entity. */
export function acceptanceOf(
  write: Write,
  answer: ServerAnswer,
  item: Fields | undefined,
  redirect: Redirect,
): Acceptance {
  if (kindOf(write) === 'remove') return { realId: write.entityId };
  const realId = (item?.[write.idKey] as EntityId) ?? idWithoutItem(write, answer, redirect);
  // The header of an action's answer describes that answer, and not the entity.
  const etagHeader = write.isAction ? undefined : headerOf(answer, 'ETag');
  return { realId, item, ...basesAfter(write, item, etagHeader) };
}

/** The `ETag` and the version that the entity's next write is based on. */
export function basesAfter(
  write: Write,
  item: object | undefined,
  etagHeader: string | undefined,
): Pick<Acceptance, 'etag' | 'rowVersion'> {
  const { etagKey, versionKey } = write;
  // Where the answer names no new one, the old one gives a conflict, which loses nothing.
  const rowVersion = versionKey && (fieldOf(item, versionKey) ?? write.rowVersion);
  if (!etagKey) return { etag: write.isAction ? write.etag : strongEtag(etagHeader), rowVersion };
  const oldEtag = write.isForced ? undefined : write.etag;
  const etag = (fieldOf(item, etagKey) as string | undefined) ?? etagHeader ?? oldEtag;
  return { etag, rowVersion };
}

/** A weak `ETag` never satisfies `If-Match`, on a server that follows RFC 9110. */
export function strongEtag(etag: string | undefined): string | undefined {
  return etag?.startsWith('W/') ? undefined : etag;
}

function idWithoutItem(
  write: Write,
  answer: ServerAnswer,
  redirect: Redirect,
): EntityId | undefined {
  if (kindOf(write) !== 'create') return write.entityId;
  if (redirect.to === 'entity' && redirect.id) return toEntityId(write, redirect.id);
  const draftId = fieldOf(write.body, write.idKey) as EntityId | null | undefined;
  const locatedId = idInLocation(write, answer);
  if (draftId === undefined || draftId === null) return locatedId ?? idInPlainBody(write, answer);
  // A word in `Location` may be a slug, but another plain id says that the draft's was replaced.
  const isReplaced = isPlainId(`${locatedId}`) && stemOf(`${locatedId}`) !== stemOf(`${draftId}`);
  return isReplaced ? locatedId : draftId;
}

function isAboutEntity(write: Write, row: Fields, status: number): boolean {
  if (write.isAction) return isEntityOfAction(write, row, status);
  if (status === 202) return repeatsAllSentFields(write, row);
  const isJob = status !== 201 && row['status'] === 'queued' && !repeatsSentValue(write, row);
  return !isJob;
}

/** An action may answer with anything, such as a photo that happens to have the entity's id. */
function isEntityOfAction(write: Write, row: Fields, status: number): boolean {
  const { idKey, versionKey, etagKey, rowFields = [], rowHashes = [] } = write;
  const isBase = (name: string): boolean => name === versionKey || name === etagKey;
  const isData = (name: string): boolean => name !== idKey && !isBase(name);
  const names = Object.keys(row);
  const isOnlyVersion = names.some(isBase) && !names.some(isData);
  if (repeatsSentValue(write, row) || isOnlyVersion) return true;

  if (rowFields.length < 2 || !hasCachedFields(write, row)) return false;
  const isUnchanged = (name: string, index: number): boolean =>
    isData(name) && hashOfField(row[name]) === rowHashes[index];
  // A 201 tells of something new, which may be of the same shape.
  return status !== 201 || rowFields.some(isUnchanged);
}

/** Servers make a slug anew when its title changes. */
function isRenamed(write: Write, row: Fields, status: number): boolean {
  if (status !== 200 || !mayBeRenamed(write) || isPlainId(`${row[write.idKey]}`)) return false;
  return hasCachedFields(write, row) && repeatsSentValue(write, row);
}

/** Whether a write is an edit in a collection whose ids may be slugs. */
export function mayBeRenamed(write: Write): boolean {
  return isEdit(write) && (!!write.textIds || !isPlainId(`${write.entityId}`));
}

/** A short stand-in for a cached value, by which an answer is seen to repeat it. */
export function hashOfField(value: unknown): number {
  return hashOf(`${JSON.stringify(value)}`);
}

function hasCachedFields({ rowFields = [] }: Write, row: Fields): boolean {
  return rowFields.every((name) => name in row);
}

function hasIdOfWrite(write: Write, row: Fields): boolean {
  const id = idText(row[write.idKey]);
  if (kindOf(write) === 'create') return true;
  // The second is an id that the write has changed.
  return id === idText(write.entityId) || id === idText(fieldOf(write.body, write.idKey));
}

function repeatsSentValue(write: Write, row: Fields): boolean {
  return sentFields(write).some((name) => isSameJson(row[name], fieldOf(write.body, name)));
}

function repeatsAllSentFields(write: Write, row: Fields): boolean {
  return repeatsSentValue(write, row) && sentFields(write).every((name) => name in row);
}

function sentFields({ body = {}, idKey }: Write): string[] {
  return Object.keys(body).filter((name) => name !== idKey && fieldOf(body, name) !== undefined);
}
