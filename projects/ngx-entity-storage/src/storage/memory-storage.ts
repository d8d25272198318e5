/** Where a memory storage keeps its items. A `Map` will do; the fake adds a quota and events. */
export interface StorageItems {
  readonly size: number;
  get(key: string): string | undefined;
  set(key: string, value: string): unknown;
  delete(key: string): unknown;
  clear(): void;
  keys(): Iterable<string>;
}

const itemsByStorage = /* @__PURE__ */ new WeakMap<object, StorageItems>();

// Shared and dependent on `this`, as `Storage.prototype` is.
const methods = {
  [Symbol.toStringTag]: 'Storage',
  get length(): number {
    return itemsOf(this).size;
  },
  key(...args: number[]): string | null {
    return [...itemsOf(this, args.length < 1).keys()][args[0] >>> 0] ?? null;
  },
  getItem(...args: unknown[]): string | null {
    return itemsOf(this, args.length < 1).get(`${args[0]}`) ?? null;
  },
  setItem(...args: unknown[]): void {
    itemsOf(this, args.length < 2).set(`${args[0]}`, `${args[1]}`);
  },
  removeItem(...args: unknown[]): void {
    itemsOf(this, args.length < 1).delete(`${args[0]}`);
  },
  clear(): void {
    itemsOf(this).clear();
  },
};

/**
 * A `Storage` over `items` that follows the HTML standard, and WebIDL's rules for named
 * properties. It is both the fallback for blocked storage and the core of the fake, so it imports
 * nothing.
 */
export function createMemoryStorage(items: StorageItems = new Map()): Storage {
  // An item is hidden, not lost, when the object or its prototypes have a property of that name.
  const isItem = (target: object, name: string | symbol): name is string =>
    typeof name === 'string' && !(name in target) && items.get(name) !== undefined;
  const store = (name: string | symbol, value: unknown): true => {
    items.set(name as string, `${value}`);
    return true;
  };

  const storage: Storage = new Proxy(Object.create(methods), {
    get: (target, name, receiver) =>
      isItem(target, name) ? items.get(name) : Reflect.get(target, name, receiver),
    has: (target, name) => name in target || isItem(target, name),
    set: (target, name, value, receiver) =>
      receiver !== storage || typeof name === 'symbol' || isSpy(name, value)
        ? Reflect.set(target, name, value, receiver)
        : store(name, value),
    defineProperty: (target, name, property) =>
      typeof name === 'symbol'
        ? Reflect.defineProperty(target, name, property)
        : isSpy(name, property.value ?? property.get)
          ? Reflect.defineProperty(target, name, { ...property, enumerable: false })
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
  itemsByStorage.set(storage, items);
  return storage;
}

/** As in Chromium, a function replaces a method, so that a spy does not become an item. */
function isSpy(name: string, value: unknown): boolean {
  return typeof value === 'function' && /^(key|clear|(get|set|remove)Item)$/.test(name);
}

function itemsOf(storage: object, tooFewArguments?: boolean): StorageItems {
  const items = itemsByStorage.get(storage);
  if (!items) throw new TypeError('Illegal invocation');
  if (tooFewArguments) throw new TypeError('Not enough arguments');
  return items;
}
