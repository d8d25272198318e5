import { PROBE_KEY } from './keys';
import { createMemoryStorage } from './memory-storage';

const fallbacks = /* @__PURE__ */ new WeakSet<Storage>();

/**
 * Whether the browser lets this page use a storage. One that is merely full is available.
 *
 * @example
 * ```ts
 * if (!isStorageAvailable()) warn('Your work will not outlast this tab.');
 * ```
 */
export function isStorageAvailable(
  type: 'localStorage' | 'sessionStorage' = 'localStorage',
): boolean {
  return usableStorage(() => window[type]) !== null;
}

/** The storage that `open` gives if it works, and otherwise new memory. */
export function storageOrMemory(open: () => Storage | null | undefined): Storage {
  const storage = usableStorage(open);
  if (storage) return storage;
  const fallback = createMemoryStorage();
  fallbacks.add(fallback);
  return fallback;
}

export function isMemoryFallback(storage: Storage): boolean {
  return fallbacks.has(storage);
}

function usableStorage(open: () => Storage | null | undefined): Storage | null {
  try {
    const storage = open();
    const methods = ['setItem', 'removeItem', 'key'] as const;
    if (!storage || methods.some((name) => typeof storage[name] !== 'function')) return null;
    storage.getItem(PROBE_KEY);
    // Storage that holds something may be full, and must stay readable.
    if (storage.length === 0) {
      storage.setItem(PROBE_KEY, '');
      storage.removeItem(PROBE_KEY);
    }
    return storage;
  } catch {
    // Browsers block storage by throwing, which is the answer that was asked for.
    return null;
  }
}
