type Fields = Record<PropertyKey, unknown>;

/** A copy of an initial value. Instances of the application's own classes are shared. */
export function copyInitial<T>(value: T): T {
  if (Array.isArray(value)) return value.map(copyInitial) as T;
  if (value instanceof Set) return new Set(copyInitial([...value])) as T;
  if (value instanceof Map) return new Map(copyInitial([...value])) as T;
  if (value instanceof Date) return new Date(value) as T;
  if (!isObject(value) || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(copyInitial(Object.entries(value))) as T;
}

/**
 * Gives a copy the symbol properties of its source, which no codec stores. Signal Forms knows the
 * items of an array by such a property, and would rebuild their controls at each keystroke.
 */
export function withSymbolsOf<T>(source: unknown, copy: T, seen = new Set<unknown>()): T {
  if (!isObject(source) || !isObject(copy) || seen.has(copy)) return copy;
  seen.add(copy);
  for (const symbol of Object.getOwnPropertySymbols(source)) {
    if (!(symbol in copy)) Reflect.set(copy, symbol, source[symbol]);
  }
  for (const name of Object.keys(copy)) withSymbolsOf(source[name], copy[name], seen);
  return copy;
}

function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}
