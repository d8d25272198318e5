import { messageOf } from '../storage-error';

export interface DatabaseSchema {
  readonly name: string;
  /** Is called if the database is not there yet. */
  create(request: IDBOpenDBRequest): void;
}

/** IndexedDB is absent, or the browser does not let this page use it. */
export class BlockedError extends Error {
  constructor(cause: unknown) {
    super(messageOf(cause), { cause });
  }
}

/** Opens a database once. It may never settle. */
export function openDatabase(window: Window | null, schema: DatabaseSchema): Promise<IDBDatabase> {
  let request: IDBOpenDBRequest;
  try {
    // With no version, this release can open what a later one has upgraded.
    request = (window as Window).indexedDB.open(schema.name);
  } catch (cause) {
    return Promise.reject(new BlockedError(cause));
  }
  return new Promise((resolve, reject) => {
    request.onupgradeneeded = () => schema.create(request);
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

/** Settles once a transaction has ended. It may never do so. */
export function endOf(transaction: IDBTransaction): Promise<void> {
  return new Promise((resolve, reject) => {
    // Safari tells a request why it failed, and leaves the transaction's own error empty.
    let requestError: DOMException | null = null;
    transaction.onerror = ({ target }) => (requestError ??= (target as IDBRequest).error);
    transaction.oncomplete = () => resolve();
    transaction.onabort = () => {
      reject(transaction.error ?? requestError ?? new Error('the write was aborted'));
    };
  });
}
