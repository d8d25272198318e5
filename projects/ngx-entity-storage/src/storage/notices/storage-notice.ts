import { CLEARED_KEY } from '../web-storage/keys';
import { PageMessage } from './other-apps';

/** Who made a change: this application, or another tab or script. */
export type ChangeOrigin = 'local' | 'external';

/** A hint that storage has changed. Whoever gets it reads storage again. */
export type StorageNotice =
  | OwnWriteNotice
  | OtherAppWriteNotice
  | ExternalWriteNotice
  | UnknownChangeNotice
  | RecheckNotice
  | NamespaceClearedNotice;

/** A service of this application wrote these keys. */
export interface OwnWriteNotice {
  readonly kind: 'own-write';
  readonly origin: 'local';
  readonly storage: Storage;
  readonly keys: readonly string[];
  /** The writer has no need to hear of its own write. */
  readonly writer: object;
}

/** A service of another application in this page wrote these keys. */
export interface OtherAppWriteNotice {
  readonly kind: 'other-app-write';
  readonly origin: 'external';
  readonly storage: Storage;
  readonly keys: readonly string[];
}

/** Another tab wrote one key, or the outbox of another application in this page did. */
export interface ExternalWriteNotice {
  readonly kind: 'external-write';
  readonly origin: 'external';
  /** Null for an event that names no storage. */
  readonly storage: Storage | null;
  readonly key: string;
  /** The new text, which may be gone from storage by now. Null for a removal. */
  readonly text: string | null;
}

/** Any key may have changed. */
export interface UnknownChangeNotice {
  readonly kind: 'unknown-change';
  readonly origin: ChangeOrigin;
  /** Null if it may be any storage. */
  readonly storage: Storage | null;
}

/** No key is known to have changed, but the namespace has, or time has passed unnoticed. */
export interface RecheckNotice {
  readonly kind: 'recheck';
  readonly origin: ChangeOrigin;
}

/** `clearNamespace` ran, here or in another tab. Other notices tell of the keys that it removed. */
export interface NamespaceClearedNotice {
  readonly kind: 'namespace-cleared';
  readonly origin: ChangeOrigin;
  /** The start of the namespace's keys. */
  readonly prefix: string;
}

/** The notice for a browser's `storage` event. */
export function noticeOfEvent(
  event: Pick<StorageEvent, 'storageArea' | 'key' | 'newValue'>,
): StorageNotice {
  const { storageArea, key, newValue } = event;
  if (!key) return { kind: 'unknown-change', origin: 'external', storage: storageArea };
  if (key.endsWith(CLEARED_KEY) && newValue !== null) {
    const prefix = key.slice(0, -CLEARED_KEY.length);
    return { kind: 'namespace-cleared', origin: 'external', prefix };
  }
  return { kind: 'external-write', origin: 'external', storage: storageArea, key, text: newValue };
}

/** The notice for another application's message, or null if only a later release knows its kind. */
export function noticeOfMessage(message: PageMessage): StorageNotice | null {
  const { storage } = message;
  switch (message.kind) {
    case 'keys-written':
      return { kind: 'other-app-write', origin: 'external', storage, keys: message.keys };
    case 'storage-event':
      return noticeOfEvent({ storageArea: storage, key: message.key, newValue: message.text });
    default:
      return null;
  }
}

/** Whether a notice may be about this storage. */
export function concernsStorage(notice: StorageNotice, storage: Storage): boolean {
  if (notice.kind === 'recheck' || notice.kind === 'namespace-cleared') return true;
  return !notice.storage || notice.storage === storage;
}

/** The keys whose text may have changed. With `'none'`, only the namespace or the time has. */
export type ChangedKeys =
  | { readonly kind: 'all' }
  | { readonly kind: 'some'; readonly keys: readonly string[] }
  | { readonly kind: 'none' };

export const ALL_KEYS: ChangedKeys = { kind: 'all' };
export const NO_KEYS: ChangedKeys = { kind: 'none' };

export function changedKeysOf(notice: StorageNotice): ChangedKeys {
  switch (notice.kind) {
    case 'own-write':
    case 'other-app-write':
      return { kind: 'some', keys: notice.keys };
    case 'external-write':
      return { kind: 'some', keys: [notice.key] };
    case 'unknown-change':
      return ALL_KEYS;
    case 'recheck':
    case 'namespace-cleared':
      return NO_KEYS;
  }
}

/** Whether a change is known to be about other keys only. */
export function isAboutOtherKeys(changed: ChangedKeys, key: string): boolean {
  return changed.kind === 'some' && !changed.keys.includes(key);
}
