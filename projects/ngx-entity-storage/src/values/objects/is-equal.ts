import { isContainer, isObject, MAX_DEPTH } from './copy-value';

/**
 * Whether two values hold the same data in the same order. In doubt the answer is no, as for two
 * instances of a class, which may have private fields.
 */
export function isEqual(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b) || depth >= MAX_DEPTH) return false;
  if (a instanceof Date && b instanceof Date) return Object.is(a.getTime(), b.getTime());
  if (a instanceof Set && b instanceof Set) return isEqual([...a], [...b], depth + 1);
  if (a instanceof Map && b instanceof Map) return isEqual([...a], [...b], depth + 1);
  if (!isContainer(a) || !isContainer(b) || Array.isArray(a) !== Array.isArray(b)) return false;

  const names = Object.keys(a);
  const otherNames = Object.keys(b);
  if (names.length !== otherNames.length) return false;
  return names.every((name, i) => name === otherNames[i] && isEqual(a[name], b[name], depth + 1));
}
