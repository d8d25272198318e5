/** The items of a list that is stored as JSON, or undefined if the value is anything else. */
export function parseList<I>(
  value: unknown,
  isItem: (item: unknown) => item is I,
): I[] | undefined {
  if (typeof value !== 'string') return undefined;
  try {
    const list: unknown = JSON.parse(value);
    return Array.isArray(list) && list.every(isItem) ? list : undefined;
  } catch {
    // The caller knows what damage to this value means.
    return undefined;
  }
}

export function isText(item: unknown): item is string {
  return typeof item === 'string';
}

export function isWholeNumber(item: unknown): item is number {
  return Number.isSafeInteger(item);
}
