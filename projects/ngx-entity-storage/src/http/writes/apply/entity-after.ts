import { fieldOf } from '../../../store/entity-id';
import { AcceptedWrite, isPartial } from '../write';

type Fields = Record<string, unknown>;

/** The entity after a write other than a delete: as the server gave it, or as the write left it. */
export function entityAfter(write: AcceptedWrite, before: unknown): object {
  const { idKey, etagKey, etag, versionKey, rowVersion } = write;
  const entity = write.item ? withAnswer(write, write.item, before) : asWritten(write, before);

  // A route parameter does not turn a stored number into a string.
  const id = fieldOf(write.item ?? before, idKey) ?? write.realId ?? write.entityId;
  if (id !== undefined) entity[idKey] = id;

  const isAccepted = write.realId !== undefined;
  if (isAccepted && etagKey && etag) entity[etagKey] = etag;
  if (isAccepted && versionKey && rowVersion !== undefined) entity[versionKey] = rowVersion;
  return entity;
}

function asWritten(write: AcceptedWrite, before: unknown): Fields {
  return { ...(isPartial(write) ? (before as object) : undefined), ...write.body };
}

function withAnswer(write: AcceptedWrite, item: object, before: unknown): Fields {
  const written = asWritten(write, before);
  // A receipt such as `{ id: 7, ok: true }`, or the echo of a patch, is not the entity.
  const isEcho = (name: string): boolean => isPartial(write) && name in Object(write.body);
  const isEntityField = (name: string): boolean => name !== write.idKey && !isEcho(name);
  const isEntity = Object.keys(written).some((name) => isEntityField(name) && name in item);
  if (!isEntity) return { ...written, ...item };

  // The server has given these fields before, so its silence does not mean that they are gone.
  // One that it never gave, such as a password, is not cached.
  const wasCached = ([name]: [string, unknown]): boolean => name in Object(before);
  return { ...Object.fromEntries(Object.entries(written).filter(wasCached)), ...item };
}
