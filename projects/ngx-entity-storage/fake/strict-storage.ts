import { namedProperties, type StorageItems, storageMethods } from '../src/storage/memory-storage';

const methodsByStorage = /* @__PURE__ */ new WeakMap<object, Storage>();

// Shared and dependent on `this`, as `Storage.prototype` is.
const prototype = {
  [Symbol.toStringTag]: 'Storage',
  get length(): number {
    return methodsOf(this).length;
  },
  key(...args: number[]): string | null {
    return methodsOf(this, args.length < 1).key(args[0]);
  },
  getItem(...args: string[]): string | null {
    return methodsOf(this, args.length < 1).getItem(args[0]);
  },
  setItem(...args: string[]): void {
    methodsOf(this, args.length < 2).setItem(args[0], args[1]);
  },
  removeItem(...args: string[]): void {
    methodsOf(this, args.length < 1).removeItem(args[0]);
  },
  clear(): void {
    methodsOf(this).clear();
  },
};

/**
 * The memory storage with the rest of WebIDL's rules, which an application's fallback can do
 * without: checks of `this` and of arguments, `defineProperty`, and items named like methods.
 */
export function createStrictStorage(items: StorageItems): Storage {
  const store = (name: string, value: unknown): true => {
    items.set(name, `${value}`);
    return true;
  };
  const storage: Storage = new Proxy(Object.create(prototype), {
    ...namedProperties(items),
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
    preventExtensions: () => false,
  });
  methodsByStorage.set(storage, storageMethods(items));
  return storage;
}

/** As in Chromium, a function replaces a method, so that a spy does not become an item. */
function isSpy(name: string, value: unknown): boolean {
  return typeof value === 'function' && /^(key|clear|(get|set|remove)Item)$/.test(name);
}

function methodsOf(storage: object, tooFewArguments?: boolean): Storage {
  const methods = methodsByStorage.get(storage);
  if (!methods) throw new TypeError('Illegal invocation');
  if (tooFewArguments) throw new TypeError('Not enough arguments');
  return methods;
}
