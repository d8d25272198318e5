import { messageOf } from '../../storage/storage-error';

export const DATABASE_NAME = 'ngx-entity-storage-entities';
export const OBJECT_STORE = 'values';

/** IndexedDB is absent, or the browser does not let this page use it. */
export class BlockedError extends Error {
  constructor(cause: unknown) {
    super(messageOf(cause), { cause });
  }
}

/** Opens the database, and creates it if it is not there. It may never settle. */
export function openConnection(window: Window): Promise<IDBDatabase> {
  let request: IDBOpenDBRequest;
  try {
    // With no version, this release can open what a later one has upgraded.
    request = window.indexedDB.open(DATABASE_NAME);
  } catch (cause) {
    return Promise.reject(new BlockedError(cause));
  }
  return new Promise((resolve, reject) => {
    request.onupgradeneeded = () => request.result.createObjectStore(OBJECT_STORE);
    request.onsuccess = () => resolve(request.result);
    request.onerror = (event) => {
      // Firefox would raise it as an error of the window too.
      event.preventDefault();
      reject(isRefusal(request.error) ? new BlockedError(request.error) : request.error);
    };
  });
}

function isRefusal(error: DOMException | null): boolean {
  // Chromium has no name for blocked site data, and the others have one each.
  const isDenied = error?.name === 'UnknownError' && error.message.includes('denied permission');
  return isDenied || error?.name === 'SecurityError' || error?.name === 'InvalidStateError';
}
