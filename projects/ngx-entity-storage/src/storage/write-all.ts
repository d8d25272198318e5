/** A key and its new text. */
export interface KeyWrite {
  readonly key: string;
  /** Null removes the key, as `getItem` gives null for a key that is not there. */
  readonly text: string | null;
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
      const oldText = storage.getItem(write.key);
      writeKey(storage, write);
      undoWrites.push({ key: write.key, text: oldText });
    }
  } catch (error) {
    for (const write of undoWrites.reverse()) writeKey(storage, write);
    throw error;
  }
}
