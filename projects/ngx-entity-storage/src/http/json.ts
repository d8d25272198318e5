import { findLoss } from '../decoding/find-loss';
import { StorageError } from '../storage/storage-error';
import { fieldOf } from '../store/entity-id';

/** Whether a value is an object with fields, as opposed to an array, null or a primitive. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The part of a body at a path such as `'result.items'`. With no path, it is the whole body. */
export function valueAt(body: unknown, path: string | undefined): unknown {
  return path ? path.split('.').reduce(fieldOf, body) : body;
}

/** A value as a server would get it. Later edits of the original do not reach the copy. */
export function copyAsJson<V>(value: V): V {
  return value === undefined ? value : (JSON.parse(JSON.stringify(value)) as V);
}

export function isSameJson(value: unknown, other: unknown): boolean {
  return JSON.stringify(value) === JSON.stringify(other);
}

/** Throws `'invalid'` unless a body can travel as JSON without loss. */
export function assertJson(body: unknown, url: string): void {
  const loss = findLoss(body, undefined);
  if (loss) throw new StorageError('invalid', url, `cannot send the body${loss} as JSON`);
}

/** The same, for a body that has to be an entity or some of its fields. */
export function assertJsonObject(body: unknown, url: string): asserts body is object {
  if (!isRecord(body)) {
    throw new StorageError('invalid', url, 'cannot send the body (not an object) as JSON');
  }
  assertJson(body, url);
}
