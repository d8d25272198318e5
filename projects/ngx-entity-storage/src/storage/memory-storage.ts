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
    key: (index) => [...items.keys()][index >>> 0] ?? null,
    getItem: (key) => items.get(`${key}`) ?? null,
    setItem: (key, value) => void items.set(`${key}`, `${value}`),
    removeItem: (key) => void items.delete(`${key}`),
    clear: () => items.clear(),
  };
}

/** Shows items as properties. One is hidden, not lost, if the object has a property of its name. */
export function namedProperties(items: StorageItems): ProxyHandler<object> {
  const isFree = (target: object, name: string | symbol): name is string =>
    typeof name === 'string' && !(name in target);
  const isItem = (target: object, name: string | symbol): name is string =>
    isFree(target, name) && items.get(name) !== undefined;
  return {
    get: (target, name, receiver) =>
      isItem(target, name) ? items.get(name) : Reflect.get(target, name, receiver),
    has: (target, name) => name in target || isItem(target, name),
    set: (target, name, value) =>
      isFree(target, name) ? (items.set(name, `${value}`), true) : Reflect.set(target, name, value),
    deleteProperty: (target, name) =>
      isItem(target, name) ? (items.delete(name), true) : Reflect.deleteProperty(target, name),
    getOwnPropertyDescriptor: (target, name) =>
      Reflect.getOwnPropertyDescriptor(
        isItem(target, name) ? { [name]: items.get(name) } : target,
        name,
      ),
    ownKeys: (target) => [
      ...[...items.keys()].filter((name) => isItem(target, name)),
      ...Reflect.ownKeys(target),
    ],
  };
}
