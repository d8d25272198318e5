import { detectedSpy, type SpyFactory } from './spy-factory';
import { survivingReset } from './surviving-reset';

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
  /** A spy that gives the stored text, or null. */
  getItem: Storage['getItem'] & JasmineSpyMembers;
  /** A spy that stores the text, or throws above the quota. */
  setItem: Storage['setItem'] & JasmineSpyMembers;
  /** A spy that removes the key, also on full storage. */
  removeItem: Storage['removeItem'] & JasmineSpyMembers;
  /** A spy that removes every key. */
  clear: Storage['clear'] & JasmineSpyMembers;
  /** A spy that gives the key at an index, or null. */
  key: Storage['key'] & JasmineSpyMembers;
}

const METHODS = ['getItem', 'setItem', 'removeItem', 'clear', 'key'] as const;

interface SpyOptions {
  /** Without it, the spies are those of the running test framework. */
  readonly spy?: SpyFactory;
  /** Runs inside the spy on `setItem`, and may throw in its place. */
  readonly beforeSetItem?: () => void;
}

/** Replaces the methods of `storage` with spies. */
export function addSpies(storage: Storage, { spy, beforeSetItem }: SpyOptions): MockStorage {
  // On a prototype, as a browser's methods are, so that no listing takes them for items.
  const spies: Record<string, unknown> = Object.create(Object.getPrototypeOf(storage));
  for (const name of METHODS) {
    const original = storage[name];
    const method = (...args: unknown[]): unknown => {
      if (name === 'setItem') beforeSetItem?.();
      return Reflect.apply(original, storage, args);
    };
    const spied = spy ? spy(method) : detectedSpy(method, name);
    if (typeof spied !== 'function') {
      throw new TypeError('`spy` must return a function, as (method) => sinon.spy(method) does.');
    }
    spies[name] = survivingReset(spied, method, name);
  }
  return Object.setPrototypeOf(storage, spies);
}
