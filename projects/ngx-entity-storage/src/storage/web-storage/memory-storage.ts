// This is both the fallback for blocked storage and the core of the fake, so it imports nothing.

/** Where a memory storage keeps its items. A `Map` will do; the fake adds a quota and events. */
export interface StorageItems {
  readonly size: number;
  get(key: string): string | undefined;
  set(key: string, value: string): unknown;
  delete(key: string): unknown;
  clear(): void;
  keys(): Iterable<string>;
}

/** A `Storage` in memory. */
export function createMemoryStorage(items: StorageItems = new Map()): Storage {
  return new Proxy(Object.create(storageMethods(items)), namedProperties(items));
}

/** The members of the HTML standard's `Storage`. */
export function storageMethods(items: StorageItems): Storage {
  return {
    [Symbol.toStringTag]: 'Storage',
    get length() {
      return items.size;
    },
    key(index) {
      // Browsers convert the argument to an unsigned 32-bit integer.
      return [...items.keys()][index >>> 0] ?? null;
    },
    getItem(key) {
      return items.get(`${key}`) ?? null;
    },
    setItem(key, value) {
      items.set(`${key}`, `${value}`);
    },
    removeItem(key) {
      items.delete(`${key}`);
    },
    clear() {
      items.clear();
    },
  };
}

/** Shows items as properties. One is hidden, not lost, if the object has a property of its name. */
export function namedProperties(items: StorageItems): ProxyHandler<object> {
  const isFreeName = (target: object, name: string | symbol): name is string =>
    typeof name === 'string' && !(name in target);
  const isItem = (target: object, name: string | symbol): name is string =>
    isFreeName(target, name) && items.get(name) !== undefined;

  return {
    get(target, name, receiver) {
      return isItem(target, name) ? items.get(name) : Reflect.get(target, name, receiver);
    },
    has(target, name) {
      return name in target || isItem(target, name);
    },
    set(target, name, value) {
      if (!isFreeName(target, name)) return Reflect.set(target, name, value);
      items.set(name, `${value}`);
      return true;
    },
    deleteProperty(target, name) {
      if (!isItem(target, name)) return Reflect.deleteProperty(target, name);
      items.delete(name);
      return true;
    },
    getOwnPropertyDescriptor(target, name) {
      if (!isItem(target, name)) return Reflect.getOwnPropertyDescriptor(target, name);
      return { value: items.get(name), writable: true, enumerable: true, configurable: true };
    },
    ownKeys(target) {
      const itemNames = [...items.keys()].filter((name) => isItem(target, name));
      return [...itemNames, ...Reflect.ownKeys(target)];
    },
  };
}
