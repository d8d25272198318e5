/** Where a memory storage keeps its items. A `Map` will do; the fake adds a quota and events. */
export interface StorageItems {
  readonly size: number;
  get(key: string): string | undefined;
  set(key: string, value: string): unknown;
  delete(key: string): unknown;
  clear(): void;
  keys(): Iterable<string>;
}

/**
 * A `Storage` over `items` that follows the HTML standard, and WebIDL's rules for named
 * properties. It is both the fallback for blocked storage and the core of the fake, so it imports
 * nothing.
 */
export function createMemoryStorage(items: StorageItems = new Map()): Storage {
  const methods = createMethods(items);
  // An item is hidden, not lost, when the object or its prototypes have a property of that name.
  const isItem = (target: object, name: string | symbol): name is string =>
    typeof name === 'string' && !(name in target) && items.get(name) !== undefined;
  // As in Chromium, a function replaces a method, so that a spy does not become an item.
  const staysProperty = (name: string | symbol, value: unknown): boolean =>
    typeof name === 'symbol' || (typeof value === 'function' && Object.hasOwn(methods, name));
  const store = (name: string | symbol, value: unknown): true => {
    items.set(name as string, `${value}`);
    return true;
  };

  const storage: Storage = new Proxy(Object.create(methods), {
    get: (target, name) => (isItem(target, name) ? items.get(name) : target[name]),
    has: (target, name) => name in target || isItem(target, name),
    set: (target, name, value, receiver) =>
      receiver !== storage || staysProperty(name, value)
        ? Reflect.set(target, name, value, receiver)
        : store(name, value),
    defineProperty: (target, name, property) =>
      staysProperty(name, property.value ?? property.get)
        ? Reflect.defineProperty(target, name, property)
        : ('value' in property || 'writable' in property) && store(name, property.value),
    deleteProperty: (target, name) =>
      isItem(target, name) ? (items.delete(name), true) : Reflect.deleteProperty(target, name),
    getOwnPropertyDescriptor: (target, name) =>
      isItem(target, name)
        ? { value: items.get(name), writable: true, enumerable: true, configurable: true }
        : Reflect.getOwnPropertyDescriptor(target, name),
    ownKeys: (target) => [
      ...[...items.keys()].filter((key) => !(key in target)),
      ...Reflect.ownKeys(target),
    ],
    preventExtensions: () => false,
  });
  return storage;
}

function createMethods(items: StorageItems): object {
  return {
    [Symbol.toStringTag]: 'Storage',
    get length(): number {
      return items.size;
    },
    key: (...args: number[]) => [...items.keys()][required(args, 1)[0] >>> 0] ?? null,
    getItem: (...args: unknown[]) => items.get(`${required(args, 1)[0]}`) ?? null,
    setItem: (...args: unknown[]) => void items.set(`${required(args, 2)[0]}`, `${args[1]}`),
    removeItem: (...args: unknown[]) => void items.delete(`${required(args, 1)[0]}`),
    clear: () => items.clear(),
  };
}

function required<T>(args: T[], count: number): T[] {
  if (args.length < count) throw new TypeError(`Storage: ${count} argument(s) required.`);
  return args;
}
