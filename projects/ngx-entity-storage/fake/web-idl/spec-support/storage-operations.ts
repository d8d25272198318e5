import fc from 'fast-check';

/** Something done to a storage, with a name that a failing run can print. */
export interface Operation {
  run(storage): unknown;
  toString(): string;
}

export const IS_WEBKIT = navigator.vendor === 'Apple Computer, Inc.';

const METHODS = ['getItem', 'setItem', 'removeItem', 'clear', 'key'];
const PLAIN_KEYS = [
  'a',
  'b',
  'A',
  '',
  ' ',
  '0',
  '1',
  '-1',
  'null',
  'undefined',
  'a\0b',
  '日本',
  '😀',
];
const PROPERTY_KEYS = [...METHODS, 'length', 'constructor', 'toString', '__proto__'];
const SYMBOL = Symbol('odd');

const oddValue = fc.constantFrom<unknown>(
  ...[null, undefined, true, 0, -0, 1, NaN, 1e21, 7n, SYMBOL, [], [1, [2]], {}],
  { toString: () => 'a', valueOf: () => 'b' },
  { toString: () => ({}), valueOf: () => ({}) },
);
const text = fc.oneof(
  fc.string({ maxLength: 24 }),
  fc.string({ unit: 'binary', maxLength: 6 }),
  fc.constantFrom('', '\ud800', 'x\udc00'),
);
const value = fc.oneof({ arbitrary: text, weight: 3 }, oddValue);
const plainKey = fc.constantFrom(...PLAIN_KEYS);
const key = fc.oneof(
  { arbitrary: plainKey, weight: 4 },
  fc.constantFrom(...PROPERTY_KEYS),
  oddValue,
);
// Chromium departs from WebIDL where an item is named like a property. Firefox does so only for
// accessors. `named-properties.spec.ts` holds the fake to the standard for those.
const ACCESSORS = ['length', '__proto__'];
const PROPERTY_NAMES = /Firefox/.test(navigator.userAgent)
  ? [...PLAIN_KEYS, ...PROPERTY_KEYS].filter((name) => !ACCESSORS.includes(name))
  : PLAIN_KEYS;
const propertyName = fc.constantFrom(...PROPERTY_NAMES);
const index = fc.oneof(fc.integer({ min: -1, max: 6 }), fc.constant(2 ** 32), oddValue);

function operation<Args extends unknown[]>(
  run: (storage, ...args: Args) => unknown,
  ...args: { [Index in keyof Args]: fc.Arbitrary<Args[Index]> }
): fc.Arbitrary<Operation> {
  return fc.tuple<Args>(...args).map((values) => ({
    run: (storage) => run(storage, ...values),
    toString: () => `${run} with ${fc.stringify(values)}`,
  }));
}

/** Keys are compared in sorted order, because the standard leaves their order to the browser. */
export function contentsOf(storage: Storage, except: string) {
  const keys = Array.from({ length: storage.length }, (_, position) => storage.key(position)!);
  return keys
    .filter((name) => name !== except)
    .sort()
    .map((name) => [name, storage.getItem(name)]);
}

/** What an operation returned, or the kind of error that it threw. */
export function outcomeOf({ run }: Pick<Operation, 'run'>, storage: Storage) {
  try {
    return { returned: run(storage) };
  } catch (error) {
    // The error is the outcome.
    const { name, code, constructor } = error as DOMException;
    return { threw: name, code, class: constructor.name };
  }
}

/** Each side inherits functions and objects of its own, so only their type can be compared. */
const describeValue = (found) => (Object(found) === found ? typeof found : found);

export const anyOperation = fc.oneof(
  { arbitrary: operation((s, k, v) => s.setItem(k, v), key, value), weight: 6 },
  operation((s, k) => s.getItem(k), key),
  operation((s, k) => s.removeItem(k), key),
  operation((s, i) => s.key(i) === null, index),
  operation((s, name) => s[name](), fc.constantFrom(...METHODS)),
  operation((s, k) => s.setItem(k), key),
  operation((s, name) => s[name].call({}, 'a', 'b'), fc.constantFrom(...METHODS)),
  operation((s, k) => describeValue(s[k as string]), key),
  operation((s, k) => (k as string) in s, key),
  operation((s, k, v) => Reflect.set(s, k, v), propertyName, value),
  operation((s, k) => delete s[k], propertyName),
  operation((s, k) => Object.getOwnPropertyDescriptor(s, k), propertyName),
  operation((s, k, v) => Reflect.defineProperty(s, k, { value: v }), propertyName, value),
  operation((s) =>
    Object.keys(s)
      .filter((k) => PROPERTY_NAMES.includes(k))
      .sort(),
  ),
  operation((s, k) => describeValue({ ...s }[k]), propertyName),
  operation((s) => Object.prototype.toString.call(s)),
);

/** Has no character beyond Latin-1. Its name shows a lone surrogate as an escape. */
export const latin1Operation = anyOperation.filter(
  (step) => !/[\u0100-\uffff]|\\ud[89a-f]/.test(`${step}`),
);
