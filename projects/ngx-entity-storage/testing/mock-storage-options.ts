import { InjectionToken } from '@angular/core';
import { createFakeStorage } from 'ngx-entity-storage/fake';
import type { SpyFactory } from './spies/spy-factory';

/**
 * How the mock starts.
 *
 * @example
 * ```ts
 * provideMockStorage({ seed: { widgets: [{ id: 1 }] }, scenario: 'full' });
 * ```
 */
export interface MockStorageOptions {
  /**
   * For each storage: two bytes to each UTF-16 unit of keys and values. The default is the
   * browsers' 10,485,760.
   */
  readonly quotaBytes?: number;
  /** What local storage holds: strings as they are, anything else as JSON. */
  readonly seed?: Record<string, unknown>;
  /**
   * `'full'`: local storage has room for the seed and no more.
   * `'blocked'`: the browser refuses both storages, so the library falls back to memory.
   */
  readonly scenario?: 'full' | 'blocked';
  /** For sinon or chai-spies. Jasmine, Vitest and Jest are detected. */
  readonly spy?: SpyFactory;
  /**
   * True makes the mock the global `localStorage` and `sessionStorage` too, from the first
   * `TestBed.inject()` or `createComponent()` until the TestBed is reset.
   */
  readonly globals?: boolean;
  /**
   * False keeps the library from starting any timer, so that `fakeAsync` and `waitForAsync` find
   * none. `Outbox.flush()` still retries, and methods such as `getAll()` still notice expiry. A
   * signal that has been read notices it after `window.dispatchEvent(new Event('pageshow'))`.
   */
  readonly timers?: boolean;
  /**
   * True lets the library recover by itself, as it does in a browser: the outbox probes a server
   * that gives a write no status, and resources try again and reload. The spec must then expect
   * those requests.
   */
  readonly recovery?: boolean;
}

export const MOCK_STORAGE_OPTIONS = new InjectionToken<MockStorageOptions>('provideMockStorage()');

const OPTION_NAMES = ['quotaBytes', 'seed', 'scenario', 'spy', 'globals', 'timers', 'recovery'];

/** The checked options, from either form of `provideMockStorage`. */
export function toOptions(
  first: number | MockStorageOptions | undefined,
  second: MockStorageOptions | undefined,
): MockStorageOptions {
  const optionsComeFirst = typeof first === 'object' && first !== null && !Array.isArray(first);
  if (!optionsComeFirst) {
    const quotaBytes = first === undefined ? second?.quotaBytes : (first as number);
    return checkValues({ ...second, quotaBytes });
  }
  if (second !== undefined) throw new TypeError('Pass all the options in one object.');
  checkNames(first);
  return checkValues({ ...first });
}

/** A seed that was passed in place of the options would otherwise be ignored. */
function checkNames(options: MockStorageOptions): void {
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (unknown === undefined) return;
  throw new TypeError(`Unknown option "${unknown}". The options are ${OPTION_NAMES.join(', ')}.`);
}

/** Fails on the line that holds the mistake, not at some later injection. */
function checkValues(options: MockStorageOptions): MockStorageOptions {
  const { quotaBytes, seed, scenario, spy } = options;
  // The fake refuses a bad quota or seed.
  createFakeStorage({ quotaBytes, seed });
  if (scenario !== undefined && scenario !== 'full' && scenario !== 'blocked') {
    throw new TypeError(`Unknown scenario "${scenario}". Pass 'full' or 'blocked', or none.`);
  }
  if (spy !== undefined && typeof spy !== 'function') {
    throw new TypeError('`spy` must be a function, such as (method) => sinon.spy(method).');
  }
  for (const name of ['globals', 'timers', 'recovery'] as const) {
    if (options[name] !== undefined && typeof options[name] !== 'boolean') {
      throw new TypeError(`\`${name}\` must be true or false.`);
    }
  }
  return options;
}
