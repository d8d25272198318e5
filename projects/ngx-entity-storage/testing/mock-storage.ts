import { detectedSpy, type SpyFactory } from './spy-factory';

/** `and`, `calls` and `withArgs` in a project that has Jasmine's types, and nothing in any other. */
type JasmineSpyMembers = typeof globalThis extends {
  jasmine: { createSpy(...args: never[]): infer Spy };
}
  ? Pick<Spy, keyof Spy>
  : unknown;

/**
 * A fake `Storage` whose methods are spies that call through.
 *
 * @example
 * ```ts
 * expect(mock.local.setItem).toHaveBeenCalledWith('theme', '"dark"');
 * mock.local.getItem.and.returnValue('not JSON');
 * ```
 */
export interface MockStorage extends Storage {
  getItem: Storage['getItem'] & JasmineSpyMembers;
  setItem: Storage['setItem'] & JasmineSpyMembers;
  removeItem: Storage['removeItem'] & JasmineSpyMembers;
  clear: Storage['clear'] & JasmineSpyMembers;
  key: Storage['key'] & JasmineSpyMembers;
}

const METHODS = ['getItem', 'setItem', 'removeItem', 'clear', 'key'] as const;

/** Replaces the methods of `storage` with spies. `beforeSet` runs inside the spy on `setItem`. */
export function addSpies(storage: Storage, spy?: SpyFactory, beforeSet?: () => void): MockStorage {
  // On a prototype, as a browser's methods are, so that no listing takes them for items.
  const spies: Record<string, unknown> = Object.create(Object.getPrototypeOf(storage));
  for (const name of METHODS) {
    const original = storage[name];
    const method = (...args: unknown[]): unknown => {
      if (name === 'setItem') beforeSet?.();
      return Reflect.apply(original, storage, args);
    };
    const value = spy ? spy(method) : detectedSpy(method, name);
    if (typeof value !== 'function') {
      throw new TypeError('`spy` must return a function, as (method) => sinon.spy(method) does.');
    }
    spies[name] = value;
  }
  return Object.setPrototypeOf(storage, spies);
}
