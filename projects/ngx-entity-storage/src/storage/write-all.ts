/** A key and its new text. Null removes it. */
export type Write = readonly [key: string, text: string | null];

/** Makes the writes in order. If one fails, it undoes those before it and throws. */
export function writeAll(storage: Storage, writes: readonly Write[]): void {
  const write = ([key, text]: Write): void =>
    text === null ? storage.removeItem(key) : storage.setItem(key, text);
  const undo: Write[] = [];
  try {
    for (const next of writes) {
      const before = writes.length > 1 ? storage.getItem(next[0]) : null;
      write(next);
      undo.push([next[0], before]);
    }
  } catch (error) {
    undo.reverse().forEach(write);
    throw error;
  }
}
