import { DatabaseSchema } from './open-database';

/** The IndexedDB stores' database, and the `BroadcastChannel` that tells of its changes. */
export const DATABASE_NAME = 'ngx-entity-storage-entities';
export const OBJECT_STORE = 'values';

/** In local storage, before a namespace's prefix: the stamp of a wipe that is not finished. */
export const WIPE_MARKER_PREFIX = '@nes/wipe:';

export const ENTITY_DATABASE: DatabaseSchema = {
  name: DATABASE_NAME,
  create: ({ result }) => result.createObjectStore(OBJECT_STORE),
};

/** The keys that start with the parts of `start`. */
export function rangeUnder(start: readonly (string | number)[]): IDBKeyRange {
  // An array sorts after every number and string.
  return IDBKeyRange.bound(start, [...start, []]);
}
