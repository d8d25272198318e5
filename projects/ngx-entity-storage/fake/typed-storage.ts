import { assertPlainObject, toJson } from './area/seed';

/**
 * A storage whose keys and values the compiler checks against `Schema`.
 *
 * @example
 * ```ts
 * const stored: TypedStorage<{ step: number }> = typedStorage(sessionStorage);
 * ```
 */
export interface TypedStorage<Schema> {
  /** Null if nothing is stored. Text that is not JSON comes back as it is. */
  get<Key extends keyof Schema & string>(key: Key): Schema[Key] | null;
  /** Stores the value as JSON, a string too. */
  set<Key extends keyof Schema & string>(key: Key, value: Schema[Key]): void;
  /** A key that is not there is no error. */
  remove(key: keyof Schema & string): void;
}

/**
 * Reads and writes any storage as JSON, with keys and values checked by the compiler.
 *
 * @example
 * ```ts
 * typedStorage<{ theme: 'dark' | 'light' }>(localStorage).set('theme', 'dark');
 * ```
 */
export function typedStorage<Schema>(storage: Storage): TypedStorage<Schema> {
  return {
    get: (key) => fromJson(storage.getItem(key)) as Schema[typeof key] | null,
    set: (key, value) => storage.setItem(key, toJson(key, value)),
    remove: (key) => storage.removeItem(key),
  };
}

/**
 * Checked values as JSON, in the form of `localStorage` in Playwright's `storageState`.
 * A key whose value is `undefined` is left out.
 *
 * @example
 * ```ts
 * const localStorage = storageEntries<{ step: number }>({ step: 2 });
 * await browser.newContext({ storageState: { cookies: [], origins: [{ origin, localStorage }] } });
 * ```
 */
export function storageEntries<Schema>(values: Partial<Schema>): { name: string; value: string }[] {
  assertPlainObject(values);
  return Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => ({ name, value: toJson(name, value) }));
}

function fromJson(text: string | null): unknown {
  if (text === null) return null;
  try {
    return JSON.parse(text);
  } catch {
    // Seeds and hand-written code store strings without quotes.
    return text;
  }
}
