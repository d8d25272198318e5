import { StorageError } from '../storage/storage-error';

/** `1` and `'1'` name the same entity. `0` is an id; `''` and `NaN` are not. */
export type EntityId = string | number;

/** The text by which an id is looked up, or undefined for what is no id. */
export function idText(id: unknown): string | undefined {
  return (typeof id === 'string' && id) || Number.isFinite(id) ? `${id}` : undefined;
}

export function requireId(id: unknown, key: string, name = 'the id'): string {
  const text = idText(id);
  if (text) return text;
  throw new StorageError('invalid', key, `${name} must be a non-empty string or a finite number`);
}

/** A property of what may be no object at all. */
export function fieldOf(value: unknown, name: string): unknown {
  return (value as Record<string, unknown> | null | undefined)?.[name];
}
