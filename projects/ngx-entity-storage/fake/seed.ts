/** The items of a seed: strings as they are, anything else as JSON. */
export function seedItems(seed: Record<string, unknown>): [string, string][] {
  return entriesOf(seed).map(([key, value]) => [
    key,
    typeof value === 'string' ? value : toJson(key, value),
  ]);
}

export function entriesOf(values: object): [string, unknown][] {
  // A Map, an array or a string would quietly give no items, or the wrong ones.
  if (typeof values !== 'object' || values === null || Symbol.iterator in values) {
    throw new TypeError("Pass the items as a plain object, such as { theme: 'dark' }.");
  }
  return Object.entries(values);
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
