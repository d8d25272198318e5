import { isQuotaExceededError, StorageError } from '../storage/storage-error';

/** A key in one namespace of one storage. */
export interface Place {
  readonly storage: Storage;
  readonly prefix: string;
  readonly key: string;
}

/**
 * Copies unreadable text to `<key>:corrupt`, or `<key>:corrupt:2` and so on if that holds other
 * text, and then runs the write that replaces it. A write that fails takes its copy with it.
 *
 * @param wayOut The method that removes the text even when there is no room for a copy. It is
 *   null if this write is such a removal.
 */
export function replaceUnreadable(
  { storage, prefix, key }: Place,
  texts: readonly string[],
  wayOut: string | null,
  write: () => void,
): void {
  const copies: string[] = [];
  try {
    for (const text of texts) {
      try {
        let copy = `${prefix}${key}:corrupt`;
        for (let count = 2; (storage.getItem(copy) ?? text) !== text; count++) {
          copy = `${prefix}${key}:corrupt:${count}`;
        }
        if (storage.getItem(copy) !== text) {
          storage.setItem(copy, text);
          copies.push(copy);
        }
      } catch (cause) {
        if (!isQuotaExceededError(cause)) throw cause;
        const problem = `storage is full, so corrupt data cannot be copied; ${wayOut} removes it`;
        // Removing has to work on full storage, so there it goes ahead without a copy.
        if (wayOut) throw new StorageError('quota', key, problem, { cause });
      }
    }
    write();
  } catch (error) {
    for (const copy of copies) storage.removeItem(copy);
    throw error;
  }
}
