import { isQuotaExceededError, StorageError } from '../storage/storage-error';

/** A key in one namespace of one storage. */
export interface Place {
  readonly storage: Storage;
  readonly prefix: string;
  readonly key: string;
}

/**
 * What a write does when there is no room for a copy. A removal has to work on full storage, so it
 * goes ahead. Any other write is refused, with the name of the method that removes the text.
 */
export type WhenFull =
  { readonly action: 'go-ahead' } | { readonly action: 'refuse'; readonly remedy: string };

export interface Replacement {
  /** The unreadable texts that the write destroys. */
  readonly texts: readonly string[];
  readonly whenFull: WhenFull;
  write(): void;
}

/**
 * Copies unreadable text to `<key>:corrupt`, or `<key>:corrupt:2` and so on if that holds other
 * text, and then runs the write that replaces it. A write that fails takes its copies with it.
 */
export function replaceUnreadable(place: Place, { texts, whenFull, write }: Replacement): void {
  const newKeys: string[] = [];
  try {
    for (const text of texts) {
      const copyKey = keyForCopy(place, text);
      if (place.storage.getItem(copyKey) === text) continue;
      try {
        place.storage.setItem(copyKey, text);
        newKeys.push(copyKey);
      } catch (cause) {
        if (!isQuotaExceededError(cause)) throw cause;
        if (whenFull.action === 'refuse') throw noRoomForCopy(place.key, whenFull.remedy, cause);
      }
    }
    write();
  } catch (error) {
    for (const key of newKeys) place.storage.removeItem(key);
    throw error;
  }
}

/** The first key that is free, or that holds this very text. */
function keyForCopy({ storage, prefix, key }: Place, text: string): string {
  const firstKey = `${prefix}${key}:corrupt`;
  for (let count = 1; ; count++) {
    const copyKey = count === 1 ? firstKey : `${firstKey}:${count}`;
    const stored = storage.getItem(copyKey) ?? null;
    if (stored === null || stored === text) return copyKey;
  }
}

function noRoomForCopy(key: string, remedy: string, cause: unknown): StorageError {
  const problem = `storage is full, so corrupt data cannot be copied; ${remedy} removes it`;
  return new StorageError('quota', key, problem, { cause });
}
