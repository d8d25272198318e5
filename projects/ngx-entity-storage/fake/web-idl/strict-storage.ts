import {
  namedProperties,
  type StorageItems,
  storageMethods,
} from '../../src/storage/web-storage/memory-storage';

const METHOD_NAMES = ['key', 'getItem', 'setItem', 'removeItem', 'clear'];

const methodsByStorage = /* @__PURE__ */ new WeakMap<object, Storage>();

// Shared and dependent on `this`, as `Storage.prototype` is.
const prototype = {
  [Symbol.toStringTag]: 'Storage',
  get length(): number {
    return methodsOf(this).length;
  },
  key(...args: number[]): string | null {
    const methods = methodsOf(this);
    assertArgumentCount(args, 1);
    return methods.key(args[0]);
  },
  getItem(...args: string[]): string | null {
    const methods = methodsOf(this);
    assertArgumentCount(args, 1);
    return methods.getItem(args[0]);
  },
  setItem(...args: string[]): void {
    const methods = methodsOf(this);
    assertArgumentCount(args, 2);
    methods.setItem(args[0], args[1]);
  },
  removeItem(...args: string[]): void {
    const methods = methodsOf(this);
    assertArgumentCount(args, 1);
    methods.removeItem(args[0]);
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
  const storage: Storage = new Proxy(Object.create(prototype), {
    ...namedProperties(items),
    set(target, name, value, receiver) {
      const onHeir = receiver !== storage;
      if (onHeir || typeof name === 'symbol' || isSpy(name, value)) {
        return Reflect.set(target, name, value, receiver);
      }
      items.set(name, `${value}`);
      return true;
    },
    defineProperty(target, name, property) {
      if (typeof name === 'symbol') return Reflect.defineProperty(target, name, property);
      if (isSpy(name, property.value ?? property.get)) {
        return Reflect.defineProperty(target, name, { ...property, enumerable: false });
      }
      const isDataProperty = 'value' in property || 'writable' in property;
      if (!isDataProperty) return false;
      items.set(name, `${property.value}`);
      return true;
    },
    preventExtensions: () => false,
  });
  methodsByStorage.set(storage, storageMethods(items));
  return storage;
}

/** As in Chromium, a function replaces a method, so that a spy does not become an item. */
function isSpy(name: string, value: unknown): boolean {
  return typeof value === 'function' && METHOD_NAMES.includes(name);
}

function methodsOf(storage: object): Storage {
  const methods = methodsByStorage.get(storage);
  if (!methods) throw new TypeError('Illegal invocation');
  return methods;
}

function assertArgumentCount(args: readonly unknown[], required: number): void {
  if (args.length < required) throw new TypeError('Not enough arguments');
}
