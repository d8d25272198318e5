import { createFakeStorage, FakeStorageArea, type FakeStorageOptions } from './fake-storage-area';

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
  // A jsdom window that was put on Node's global object by hand is another object.
  const page: typeof globalThis = globalThis.window ?? globalThis;
  const ownEvents = typeof page.dispatchEvent === 'function' ? null : new EventTarget();
  let installed = true;

  const localStorage = area.openTab(whileOpen(ownEvents ?? page, () => installed));
  const globals = {
    localStorage,
    sessionStorage: createFakeStorage({ quotaBytes: options.quotaBytes }),
    Storage: classOf(localStorage),
    ...(ownEvents && {
      addEventListener: ownEvents.addEventListener.bind(ownEvents),
      removeEventListener: ownEvents.removeEventListener.bind(ownEvents),
      dispatchEvent: ownEvents.dispatchEvent.bind(ownEvents),
    }),
  };
  const undos = [...new Set([globalThis, page])].flatMap((host) =>
    Object.entries(globals).map(([name, value]) => replace(host, name, value)),
  );
  return () => {
    installed = false;
    for (const undo of undos.splice(0).reverse()) undo();
  };
}

/** The area can outlive an installation, and must then leave the page's listeners alone. */
function whileOpen(target: EventTarget, isOpen: () => boolean): Pick<EventTarget, 'dispatchEvent'> {
  const { StorageEvent, location } = target as Partial<typeof globalThis>;
  const dispatchEvent = (event: Event): boolean => !isOpen() || target.dispatchEvent(event);
  return { dispatchEvent, ...(StorageEvent && { StorageEvent, location }) };
}

/** Makes `instanceof Storage` and spies on `Storage.prototype` work. */
function classOf(storage: Storage): unknown {
  function Storage(): never {
    throw new TypeError('Illegal constructor');
  }
  Storage.prototype = Object.getPrototypeOf(storage);
  return Storage;
}

/** Works on descriptors, since reading `localStorage` can throw, or make Node print a warning. */
function replace(host: object, name: string, value: unknown): () => void {
  const before = Object.getOwnPropertyDescriptor(host, name);
  Object.defineProperty(host, name, { value, configurable: true, writable: true });
  return () =>
    before ? Object.defineProperty(host, name, before) : Reflect.deleteProperty(host, name);
}
