/** A key and its new text. */
export interface KeyWrite {
  readonly key: string;
  /** Null removes the key, as `getItem` gives null for a key that is not there. */
  readonly text: string | null;
}

/** The text under a key, or null. An application's own mock may give undefined for none. */
export function readKey(storage: Storage, key: string): string | null {
  return storage.getItem(key) ?? null;
}

export function writeKey(storage: Storage, { key, text }: KeyWrite): void {
  if (text === null) storage.removeItem(key);
  else storage.setItem(key, text);
}

/** Makes the writes in order. If one fails, it undoes those before it and throws. */
export function writeAll(storage: Storage, writes: readonly KeyWrite[]): void {
  const undoWrites: KeyWrite[] = [];
  try {
    for (const write of writes) {
      const oldText = readKey(storage, write.key);
      writeKey(storage, write);
      undoWrites.push({ key: write.key, text: oldText });
    }
  } catch (error) {
    for (const write of undoWrites.reverse()) writeKey(storage, write);
    throw error;
  }
}
