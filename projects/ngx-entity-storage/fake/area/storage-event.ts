/**
 * One change to a `FakeStorageArea`, told as a `storage` event tells it.
 *
 * @example
 * ```ts
 * const removal: FakeStorageChange = { key: 'theme', oldValue: 'dark', newValue: null };
 * ```
 */
export interface FakeStorageChange {
  /** Null for `clear()`. */
  readonly key: string | null;
  /** Null if the key was not there, and for `clear()`. */
  readonly oldValue: string | null;
  /** Null for a removal, and for `clear()`. */
  readonly newValue: string | null;
}

/** The `storage` event that `target` gets for a change, where `storageArea` is its own storage. */
export function createStorageEvent(
  change: FakeStorageChange,
  storageArea: Storage,
  target: object,
): Event {
  // A jsdom window takes only events of its own making.
  const realm = 'StorageEvent' in target ? target : globalThis;
  const { StorageEvent, location } = realm as Partial<typeof globalThis>;
  const fields = { ...change, url: location?.href ?? '' };
  const event = StorageEvent
    ? new StorageEvent('storage', fields)
    : Object.assign(new Event('storage'), fields);
  // The constructor refuses any `storageArea` but the browser's own.
  return Object.defineProperty(event, 'storageArea', { value: storageArea, enumerable: true });
}
