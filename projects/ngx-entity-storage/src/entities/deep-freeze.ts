/** Freezes a value's arrays and plain objects. Other objects, such as a Date, cannot bear it. */
export function deepFreeze<T>(value: T): T {
  // A list in place of recursion, since stored data can be deeper than the call stack.
  const pending: unknown[] = [value];
  while (pending.length) {
    const next = pending.pop() as Record<string, unknown>;
    if (Object.isFrozen(next)) continue;
    if (!Array.isArray(next) && Object.getPrototypeOf(next) !== Object.prototype) continue;
    for (const name in Object.freeze(next)) {
      if (typeof next[name] === 'object') pending.push(next[name]);
    }
  }
  return value;
}
