/** Freezes a value's arrays and plain objects. Other objects, such as a Date, cannot bear it. */
export function deepFreeze<T>(value: T): T {
  // A list in place of recursion, since stored data can be deeper than the call stack.
  const pending: unknown[] = [value];
  const visit = (field: unknown): void => {
    if (typeof field === 'object') pending.push(field);
  };
  for (const next of pending) {
    if (Object.isFrozen(next)) continue;
    // A `for…in` over an array, or `Object.values` of an object, is several times as slow.
    if (Array.isArray(next)) {
      next.forEach(visit);
      Object.freeze(next);
    } else if (isPlainObject(next)) {
      for (const name in next) visit(next[name]);
      Object.freeze(next);
    }
  }
  return value;
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return Object.getPrototypeOf(value) === Object.prototype;
}
