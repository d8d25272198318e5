import { createStrictStorage } from '../web-idl/strict-storage';
import { ChangeFeed } from './change-feed';
import { BROWSER_QUOTA_BYTES, checkQuota, itemBytes, quotaError } from './quota';
import { seedItems } from './seed';
import { createStorageEvent, type FakeStorageChange } from './storage-event';

/**
 * How a fake storage starts.
 *
 * @example
 * ```ts
 * const options: FakeStorageOptions = { quotaBytes: 1024, seed: { widgets: [{ id: 1 }] } };
 * ```
 */
export interface FakeStorageOptions {
  /** Two bytes to each UTF-16 unit of keys and values. The default is the browsers' 10,485,760. */
  readonly quotaBytes?: number;
  /** Strings as they are, anything else as JSON. It is stored even if it is over the quota. */
  readonly seed?: Record<string, unknown>;
}

/**
 * A `Storage` in memory that behaves as the browser's does, quota included.
 *
 * It follows the HTML standard and WebIDL, and differs from browsers in these ways:
 *
 * - A function assigned to a method's name replaces the method, as in Chromium, so spies store no
 *   item.
 * - Assigning anything else to `key` or `length` stores an item that only the methods see, as
 *   WebIDL says. Chromium stores neither, and Firefox only the first.
 * - Events arrive before the write returns, and no tab ever reads stale data.
 * - `key(i)` is in insertion order, while browsers promise no order.
 * - `Object.defineProperty` with `configurable: false` stores the item and then throws, as a
 *   `Proxy` must.
 * - The quota is that of Chromium and Firefox. WebKit charges more for text beyond Latin-1.
 * - It refuses `Object.preventExtensions`, as WebIDL says. WebKit allows it.
 * - It is `instanceof Storage` only after `installFakeStorage()`.
 *
 * @example
 * ```ts
 * const storage = createFakeStorage({ quotaBytes: 4 });
 * storage.setItem('a', 'bc'); // throws a QuotaExceededError
 * ```
 */
export function createFakeStorage(options?: FakeStorageOptions): Storage {
  return new FakeStorageArea(options).openTab();
}

/**
 * The items and the quota that the tabs of one origin share.
 *
 * @example
 * ```ts
 * const area = new FakeStorageArea();
 * const here = area.openTab(window);
 * area.openTab().setItem('theme', 'dark'); // `window` gets a `storage` event
 * ```
 */
export class FakeStorageArea {
  readonly #items = new Map<string, string>();
  readonly #feed = new ChangeFeed();
  readonly #seed: ReadonlyMap<string, string>;
  readonly #firstQuota: number;
  /** Each `fill()` in force caps the quota at what was then in use. */
  readonly #fills = new Set<{ bytes: number }>();
  #quota = 0;
  #usedBytes = 0;

  constructor(options: FakeStorageOptions = {}) {
    if (typeof options !== 'object' || options === null) {
      throw new TypeError('Pass the options as an object, such as { quotaBytes: 1024 }.');
    }
    const { quotaBytes = BROWSER_QUOTA_BYTES, seed = {} } = options;
    this.#firstQuota = checkQuota(quotaBytes);
    this.#seed = seedItems(seed);
    this.reset();
  }

  /** Twice the UTF-16 length of all keys and values. */
  get usedBytes(): number {
    return this.#usedBytes;
  }

  /**
   * One more tab's `Storage`. What other tabs change is dispatched on `eventTarget` as `storage`
   * events, before their call returns.
   *
   * @example
   * ```ts
   * const storage = area.openTab(new EventTarget());
   * ```
   */
  openTab(eventTarget?: Pick<EventTarget, 'dispatchEvent'>): Storage {
    if (eventTarget && typeof eventTarget.dispatchEvent !== 'function') {
      throw new TypeError('openTab() takes a window or an EventTarget, or nothing.');
    }
    const items = this.#items;
    const tab: Storage = createStrictStorage({
      get size() {
        return items.size;
      },
      get: (key) => items.get(key),
      keys: () => items.keys(),
      set: (key, value) => this.#write(key, value, tab),
      delete: (key) => this.#write(key, null, tab),
      clear: () => this.#clear(tab),
    });
    if (eventTarget) {
      this.#feed.listen((change, writer) => {
        if (writer !== tab) eventTarget.dispatchEvent(createStorageEvent(change, tab, eventTarget));
      });
    }
    return tab;
  }

  /**
   * Calls `listener` after each change by any tab, until the returned function is called.
   *
   * @example
   * ```ts
   * const stop = area.onChange(({ key, newValue }) => console.log(key, newValue));
   * ```
   */
  onChange(listener: (change: FakeStorageChange) => void): () => void {
    if (typeof listener !== 'function') throw new TypeError('onChange() takes a function.');
    return this.#feed.listen((change) => listener(change));
  }

  /**
   * A copy of the items.
   *
   * @example
   * ```ts
   * expect(area.snapshot()).toEqual({ theme: 'dark' });
   * ```
   */
  snapshot(): Record<string, string> {
    return Object.fromEntries(this.#items);
  }

  /**
   * Goes back to the first seed and quota. Tabs and listeners stay, and get no event.
   *
   * @example
   * ```ts
   * afterEach(() => area.reset());
   * ```
   */
  reset(): void {
    this.setQuota(this.#firstQuota);
    this.#items.clear();
    this.#usedBytes = 0;
    for (const [key, value] of this.#seed) {
      this.#items.set(key, value);
      this.#usedBytes += itemBytes(key, value);
    }
  }

  /**
   * Takes away all free room, without adding a key, until the returned function is called.
   * Removing an item frees its room, as usual.
   *
   * @example
   * ```ts
   * const undo = area.fill();
   * ```
   */
  fill(): () => void {
    const fill = { bytes: this.#usedBytes };
    this.#fills.add(fill);
    return () => void this.#fills.delete(fill);
  }

  /**
   * Replaces the quota, and ends any `fill()`. Items over it stay, and can still shrink.
   *
   * @example
   * ```ts
   * area.setQuota(area.usedBytes + 100);
   * ```
   */
  setQuota(bytes: number): void {
    this.#quota = checkQuota(bytes);
    this.#fills.clear();
  }

  #write(key: string, newValue: string | null, writer: Storage): void {
    const oldValue = this.#items.get(key) ?? null;
    if (newValue === oldValue) return;
    const growth = itemBytes(key, newValue) - itemBytes(key, oldValue);
    if (growth > 0 && !this.#fits(this.#usedBytes + growth)) throw quotaError(key);
    if (newValue === null) this.#items.delete(key);
    else this.#items.set(key, newValue);
    this.#usedBytes += growth;
    this.#feed.announce({ key, oldValue, newValue }, writer);
  }

  #fits(bytes: number): boolean {
    return bytes <= this.#quota && [...this.#fills].every((fill) => bytes <= fill.bytes);
  }

  #clear(writer: Storage): void {
    if (!this.#items.size) return;
    this.#items.clear();
    this.#usedBytes = 0;
    this.#feed.announce({ key: null, oldValue: null, newValue: null }, writer);
  }
}
