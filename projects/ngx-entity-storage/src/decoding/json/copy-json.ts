/** A deep copy of what `JSON.parse` gave. It is several times as fast as parsing again. */
export function copyJson(value: unknown): unknown {
  if (typeof value !== 'object' || !value) return value;
  if (Array.isArray(value)) return value.map(copyJson);
  // Angular's build turns a spread into a slow loop. Assigning `__proto__` would not copy it.
  const fields = value as Record<string, unknown>;
  const copy = Object.hasOwn(fields, '__proto__') ? { ...fields } : Object.assign({}, fields);
  for (const name in copy) {
    if (typeof copy[name] === 'object') copy[name] = copyJson(copy[name]);
  }
  return copy;
}
