/**
 * Fills a real storage to its last character with one more item, and returns the undo.
 *
 * @example
 * ```ts
 * const undo = fillStorage(sessionStorage);
 * ```
 */
export function fillStorage(storage: Storage | undefined): () => void;
/**
 * Fills `localStorage`. It refers to nothing outside itself, so it can be sent to a page.
 *
 * The undo cannot leave the page. To keep it, use `page.evaluateHandle(fillStorage, undefined)`.
 *
 * @example
 * ```ts
 * await page.evaluate(fillStorage);
 * ```
 */
export function fillStorage(): () => void;
// Two signatures, since Playwright's types refuse a function with an optional parameter.
export function fillStorage(storage: Storage = localStorage): () => void {
  // No named inner function: some compilers wrap those in a helper that the page does not have.

  // A key of one character fits whenever anything does, so it leaves no gap.
  let code = '~'.charCodeAt(0);
  while (storage.getItem(String.fromCharCode(code)) !== null) code++;
  const key = String.fromCharCode(code);

  // The value's length doubles until it is refused, and then a binary search finds the longest.
  let fits = -1;
  let tooLong = Infinity;
  while (tooLong - fits > 1) {
    const doubled = Math.max(0, 2 * fits + 1);
    const halfway = Math.floor((fits + tooLong) / 2);
    const length = tooLong === Infinity ? doubled : halfway;
    if (length > 2 ** 27) {
      storage.removeItem(key);
      throw new RangeError('fillStorage() found no quota. Pass a storage that has one.');
    }
    try {
      storage.setItem(key, 'x'.repeat(length));
      fits = length;
    } catch (error) {
      // Running out of room is what the search looks for. Any other fault is the caller's to see.
      if (!/quota/i.test(Object(error).name)) {
        if (fits >= 0) storage.removeItem(key);
        throw error;
      }
      tooLong = length;
    }
  }
  return () => {
    if (fits >= 0) storage.removeItem(key);
    fits = -1;
  };
}
