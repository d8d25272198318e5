/** The items of a seed: strings as they are, anything else as JSON. */
export function seedItems(seed: Record<string, unknown>): Map<string, string> {
  assertPlainObject(seed);
  const items = new Map<string, string>();
  for (const [key, value] of Object.entries(seed)) {
    items.set(key, typeof value === 'string' ? value : toJson(key, value));
  }
  return items;
}

/** A Map, an array or a string would quietly give no items, or the wrong ones. */
export function assertPlainObject(values: unknown): void {
  if (typeof values !== 'object' || values === null || Symbol.iterator in values) {
    throw new TypeError("Pass the items as a plain object, such as { theme: 'dark' }.");
  }
}

export function toJson(key: string, value: unknown): string {
  let cause: unknown;
  try {
    const text: string | undefined = JSON.stringify(value);
    if (text !== undefined) return text;
  } catch (error) {
    // Thrown again below, with the key.
    cause = error;
  }
  const problem = cause instanceof Error ? cause.message : `its type is ${typeof value}`;
  throw new TypeError(`The value for "${key}" cannot be written as JSON: ${problem}.`, { cause });
}
