import { findLoss } from '../decoding/find-loss';
import { EntityId, fieldOf, idText } from '../store/entity-id';
import { StorageError } from '../storage/storage-error';
import { Answer } from './answer';
import { itemUrl } from './item-url';

/** A change to one entity, with all that it takes to send it and to read the answer. */
export interface EntityWrite {
  readonly method: 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** The collection's URL. */
  readonly url: string;
  /** Absent for a create that leaves the id to the server. */
  readonly entityId?: EntityId;
  readonly body?: object;
  readonly idKey: string;
  readonly itemPath?: string;
  /** Whether the collection's ids are strings, even those that look like numbers. */
  readonly textIds?: boolean;
}

/** What the server said about the entity when it accepted a write. */
export interface Acceptance {
  /** Absent if the answer to a create does not tell. */
  readonly realId?: EntityId;
  readonly item?: object;
  readonly etag?: string;
}

export function urlOf({ method, url, entityId }: EntityWrite): string {
  return method === 'POST' ? url : itemUrl(url, entityId);
}

/** Throws unless a body is an object that can travel as JSON without loss. */
export function assertBody(body: unknown, url: string): asserts body is object {
  const isObject = typeof body === 'object' && body && !Array.isArray(body);
  const loss = isObject ? findLoss(body, undefined) : ' (not an object)';
  if (loss) throw new StorageError('invalid', url, `cannot send the body${loss} as JSON`);
}

export function valueAt(body: unknown, path?: string): unknown {
  return path ? path.split('.').reduce(fieldOf, body) : body;
}

/** What an answer says about the entity, or undefined if the write was not accepted. */
export function acceptanceOf(write: EntityWrite, answer: Answer): Acceptance | undefined {
  const { method, entityId, idKey } = write;
  if (method === 'DELETE' && /ok|missing/.test(answer.verdict)) return { realId: entityId };
  if (answer.verdict !== 'ok') return undefined;
  const { etag } = answer;
  const item = valueAt(answer.body, write.itemPath) as object;
  const id = fieldOf(item, idKey) as EntityId;
  if (idText(id) && (method === 'POST' || idText(id) === idText(entityId))) {
    return { realId: id, item, etag };
  }
  if (method !== 'POST') return { realId: entityId, etag };
  const givenId = fieldOf(write.body, idKey) as EntityId | undefined;
  return { realId: givenId ?? idInLocation(answer, write), etag };
}

/** The entity after a write other than a DELETE: as the server gave it, or as the write left it. */
export function entityAfter(
  { method, body, idKey, entityId, realId, item }: EntityWrite & Acceptance,
  before: unknown,
): object {
  const local = { ...(method === 'PATCH' ? (before as object) : null), ...body };
  // A receipt such as `{ id: 7, ok: true }`, or the echo of a patch, is not the entity.
  const isEchoed = (name: string): boolean => method === 'PATCH' && name in Object(body);
  const proves = (name: string): boolean => name !== idKey && !isEchoed(name);
  if (item && Object.keys(local).some((name) => proves(name) && name in item)) return item;
  // A route parameter does not turn a stored number into a string.
  const id = fieldOf(item ?? before, idKey) ?? realId ?? entityId;
  return id === undefined ? local : { ...local, ...item, [idKey]: id };
}

function idInLocation(
  { status, location = '' }: Answer,
  { url, textIds }: EntityWrite,
): EntityId | undefined {
  const fromEnd = (path: string): string[] =>
    path.split(/[?#]/)[0].split('/').filter(Boolean).reverse();
  const [[collection], [last, parent]] = [fromEnd(url), fromEnd(location)];
  // Only with 201 does it have to name what was created. With 202 it is often a job.
  if (!last || last === collection || (status !== 201 && parent !== collection)) return undefined;
  try {
    const id = decodeURIComponent(last);
    return !textIds && /^(0|[1-9]\d{0,14})$/.test(id) ? +id : id;
  } catch {
    // A malformed Location names no id. The write has succeeded all the same.
    return undefined;
  }
}
