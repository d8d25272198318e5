import { StorageError } from '../storage-error';

// Every key that the library makes up starts with `@nes/`. Names inside a key are JSON strings:
// no quoted name is the start of another, whatever characters they hold.

/** Written and removed at once, to find out whether there is room. */
export const PROBE_KEY = '@nes/probe';

/** Follows a namespace's prefix in the keys of unsent writes. */
export const OUTBOX_PREFIX = '@nes/outbox:';

/** Follows a namespace's prefix in the notice that the namespace was cleared. */
export const CLEARED_KEY = '@nes/cleared';

/** Starts the keys of copies that are outside any namespace, but go when any is cleared. */
export const SHARED_PREFIX = '@nes/shared:';

/** Says which namespace last read from a server, and so whose answers the HTTP cache may hold. */
export const READER_KEY = '@nes/reader';

/** When a server last accepted any write, after which the HTTP cache may be out of date. */
export const WRITTEN_KEY = '@nes/written';

/** Follows a namespace's prefix in the key that tells a crash from a wipe. */
export const CRASH_MARKER_KEY = '@nes/marker';

/** Names the holder of the outbox's lease, if its page has come to rest or closed while it held it. */
export const LEFT_LEASE_KEY = '@nes/left';

/** The start of the keys that hold one kind of data for one name. */
export function keyPrefix(kind: 'ns' | 'row' | 'http' | 'etag', name: string): string {
  return `@nes/${kind}:${JSON.stringify(name)}:`;
}

/** Text as part of a key. Lone surrogates are escaped, since not every browser keeps them. */
export function escapeKey(text: string): string {
  return JSON.stringify(text).slice(1, -1);
}

export function assertKey(key: string): void {
  if (typeof key !== 'string' || !key || key.startsWith('@nes/')) {
    throw new StorageError(
      'invalid',
      key,
      'the key must be a non-empty string not starting with @nes/',
    );
  }
}

/** The stored keys that start with `prefix`. */
export function listKeys(storage: Storage, prefix = ''): string[] {
  return allKeys(storage).filter((key) => key.startsWith(prefix));
}

function allKeys(storage: Storage): string[] {
  // An application's own mock would otherwise pass for empty.
  if (typeof storage.length !== 'number') throw new TypeError('the storage has no `length`');
  // `key(i)` can take linear time. Properties are quicker, but leave out items named like
  // methods, and mean nothing on an app's own implementation of `Storage`.
  const properties = Object.keys(storage);
  const areAllKeys = properties.length === storage.length && `${storage}` === '[object Storage]';
  if (areAllKeys) return properties;
  return Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? '');
}
