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
  readonly oldValue: string | null;
  readonly newValue: string | null;
}

export function createStorageEvent(
  change: FakeStorageChange,
  storageArea: Storage,
  target: object,
): Event {
  // A jsdom window takes only events of its own making.
  const realm = ('StorageEvent' in target ? target : globalThis) as Partial<typeof globalThis>;
  const init = { ...change, url: realm.location?.href ?? '' };
  const event = realm.StorageEvent
    ? new realm.StorageEvent('storage', init)
    : Object.assign(new Event('storage'), init);
  // The constructor refuses any `storageArea` but the browser's own.
  return Object.defineProperty(event, 'storageArea', { value: storageArea, enumerable: true });
}
