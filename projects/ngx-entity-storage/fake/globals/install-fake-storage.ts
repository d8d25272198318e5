import {
  createFakeStorage,
  FakeStorageArea,
  type FakeStorageOptions,
} from '../area/fake-storage-area';
import { currentPage, replaceGlobals } from './replace-globals';

/**
 * How the installed storages start. The seed is for `localStorage`; each has the whole quota.
 *
 * @example
 * ```ts
 * const options: InstallFakeStorageOptions = { area: new FakeStorageArea({ quotaBytes: 1024 }) };
 * ```
 */
export interface InstallFakeStorageOptions extends FakeStorageOptions {
  /** Makes `localStorage` a tab of this area, so that a test can fill it and open other tabs. */
  readonly area?: FakeStorageArea;
}

/**
 * Puts a fake `localStorage` and `sessionStorage`, and their `Storage` class, on `globalThis`.
 * Where there is no global `addEventListener`, as in Node, it adds one for `storage` events.
 * The returned function puts back exactly what was there.
 *
 * @example
 * ```ts
 * const restore = installFakeStorage({ seed: { theme: 'dark' } });
 * after(restore);
 * ```
 */
export function installFakeStorage(options: InstallFakeStorageOptions = {}): () => void {
  const area = options?.area ?? new FakeStorageArea(options);
  if (options.area && (options.seed !== undefined || options.quotaBytes !== undefined)) {
    throw new TypeError('With `area`, pass `seed` and `quotaBytes` to new FakeStorageArea().');
  }
  const page = currentPage();
  const pageHasEvents = typeof page.dispatchEvent === 'function';
  const events = pageHasEvents ? page : new EventTarget();
  let installed = true;

  const localStorage = area.openTab(forwardEvents(events, () => installed));
  const sessionStorage = createFakeStorage({ quotaBytes: options.quotaBytes });
  const restore = replaceGlobals({
    localStorage: { value: localStorage },
    sessionStorage: { value: sessionStorage },
    Storage: { value: classOf(localStorage) },
    ...(pageHasEvents ? {} : methodsOf(events)),
  });
  return () => {
    installed = false;
    restore();
  };
}

/** The area can outlive an installation, and must then leave the page's listeners alone. */
function forwardEvents(
  target: EventTarget,
  isInstalled: () => boolean,
): Pick<EventTarget, 'dispatchEvent'> {
  const dispatchEvent = (event: Event): boolean =>
    isInstalled() ? target.dispatchEvent(event) : true;
  // The area makes its events with these, if the target has them.
  const { StorageEvent, location } = target as Partial<typeof globalThis>;
  const realm = StorageEvent ? { StorageEvent, location } : {};
  return { dispatchEvent, ...realm };
}

function methodsOf(events: EventTarget): PropertyDescriptorMap {
  return {
    addEventListener: { value: events.addEventListener.bind(events) },
    removeEventListener: { value: events.removeEventListener.bind(events) },
    dispatchEvent: { value: events.dispatchEvent.bind(events) },
  };
}

/** Makes `instanceof Storage` and spies on `Storage.prototype` work. */
function classOf(storage: Storage): unknown {
  function Storage(): never {
    throw new TypeError('Illegal constructor');
  }
  Storage.prototype = Object.getPrototypeOf(storage);
  return Storage;
}
