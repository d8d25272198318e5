import { PROBE_KEY } from './keys';
import { createMemoryStorage } from './memory-storage';
import { messageOf } from '../storage-error';

type OpenStorage = () => Storage | null | undefined;

type ProbeResult =
  | { readonly state: 'usable'; readonly storage: Storage }
  /** The browser blocks it, or has none. */
  | { readonly state: 'absent' }
  /** It is there and does not work, as is usual for a stub in a spec. */
  | { readonly state: 'broken'; readonly problem: string };

const METHODS = ['getItem', 'setItem', 'removeItem', 'key'] as const;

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
  return probe(() => window[type]).state === 'usable';
}

/** The storage that `open` gives if it works, and otherwise new memory. */
export function storageOrMemory(open: OpenStorage, onBroken?: (problem: string) => void): Storage {
  const result = probe(open);
  if (result.state === 'usable') return result.storage;
  if (result.state === 'broken') onBroken?.(result.problem);
  const fallback = createMemoryStorage();
  fallbacks.add(fallback);
  return fallback;
}

export function isMemoryFallback(storage: Storage): boolean {
  return fallbacks.has(storage);
}

function probe(open: OpenStorage): ProbeResult {
  let storage: Storage | null | undefined;
  try {
    storage = open();
  } catch {
    // Browsers block storage by throwing, which is the answer that was asked for.
    return { state: 'absent' };
  }
  if (!storage) return { state: 'absent' };
  const problem = findProblem(storage);
  return problem ? { state: 'broken', problem } : { state: 'usable', storage };
}

function findProblem(storage: Storage): string | undefined {
  let method = 'getItem';
  try {
    const missing = METHODS.find((name) => typeof storage[name] !== 'function');
    if (missing) return `it has no ${missing}()`;
    storage.getItem(PROBE_KEY);
    // Storage that holds something may be full, and must stay readable.
    if (storage.length !== 0) return undefined;
    method = 'setItem';
    storage.setItem(PROBE_KEY, '');
    method = 'removeItem';
    storage.removeItem(PROBE_KEY);
    return undefined;
  } catch (error) {
    return `${method}('${PROBE_KEY}') threw (${messageOf(error)})`;
  }
}

/** Whether a storage is the window's `localStorage`, and no stand-in for it. */
export function isBrowsersOwn(storage: Storage, window: Window | null): boolean {
  try {
    return storage === window?.localStorage && `${storage}` === '[object Storage]';
  } catch {
    // Browsers block storage by throwing.
    return false;
  }
}
