export type Fields = Record<PropertyKey, unknown>;

/** How deep a value is walked. Stored data can be deeper than the call stack. */
export const MAX_DEPTH = 100;

/** A copy of a value that no codec has seen. Instances of the application's classes are shared. */
export function copyValue<T>(value: T, ancestors: readonly unknown[] = []): T {
  if (!isObject(value) || ancestors.includes(value) || ancestors.length >= MAX_DEPTH) return value;
  const path = [...ancestors, value];
  const copy = (part: unknown): unknown => copyValue(part, path);

  if (Array.isArray(value)) return value.map(copy) as T;
  if (value instanceof Set) return new Set([...value].map(copy)) as T;
  if (value instanceof Map) return new Map([...value].map(([k, v]) => [copy(k), copy(v)])) as T;
  if (value instanceof Date) return new Date(value) as T;
  if (!isContainer(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, copy(field)])) as T;
}

/**
 * Gives a copy the symbol properties of its source, which no codec stores. Signal Forms knows the
 * items of an array by such a property, and would rebuild their controls at each keystroke.
 */
export function withSymbolsOf<T>(source: unknown, copy: T, seen = new Set<unknown>()): T {
  if (!isObject(source) || !isObject(copy) || seen.has(copy)) return copy;
  seen.add(copy);
  copySymbols(source, copy);
  for (const name of Object.keys(copy)) withSymbolsOf(source[name], copy[name], seen);
  return copy;
}

export function copySymbols(source: Fields, target: Fields): void {
  for (const symbol of Object.getOwnPropertySymbols(source)) {
    if (!(symbol in target)) Reflect.set(target, symbol, source[symbol]);
  }
}

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}

/** Whether a value is an array or a plain object, and so no more than its fields. */
export function isContainer(value: unknown): value is Fields {
  if (Array.isArray(value)) return true;
  return isObject(value) && Object.getPrototypeOf(value) === Object.prototype;
}
