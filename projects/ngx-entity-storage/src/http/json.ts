import { findLoss } from '../decoding/json/find-loss';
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

/** Some fields of an object. One that it lacks is there as undefined. */
export function pickFields(
  fields: object | undefined,
  names: readonly string[],
): Record<string, unknown> {
  return Object.fromEntries(names.map((name) => [name, fieldOf(fields, name)]));
}

/** The path to the outermost field of a body that passes a test. It does not look into arrays. */
export function findPath(
  body: unknown,
  isWanted: (name: string, value: unknown) => boolean,
): string[] | undefined {
  const places = [{ fields: body, path: [] as string[] }];
  for (const { fields, path } of places) {
    if (!isRecord(fields)) continue;
    for (const [name, value] of Object.entries(fields)) {
      if (isWanted(name, value)) return [...path, name];
      places.push({ fields: value, path: [...path, name] });
    }
  }
  return undefined;
}

/** A body with a new value at a path. Undefined removes the field. */
export function withValueAt(body: unknown, path: readonly string[], value: unknown): object {
  const [name, ...deeper] = path;
  const fields = Object(body) as Record<string, unknown>;
  const { [name]: field, ...others } = fields;
  if (deeper.length > 0) return { ...fields, [name]: withValueAt(field, deeper, value) };
  return value === undefined ? others : { ...fields, [name]: value };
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
