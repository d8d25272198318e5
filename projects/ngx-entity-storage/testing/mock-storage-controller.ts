import { DOCUMENT, inject } from '@angular/core';
import { ɵstorageOrMemory } from 'ngx-entity-storage';
import { createFakeStorage, FakeStorageArea } from 'ngx-entity-storage/fake';
import { EventGate } from './event-gate';
import { refuseAccess } from './globals/refuse-access';
import { MockDatabase } from './mock-database';
import { MOCK_STORAGE_OPTIONS } from './mock-storage-options';
import { addSpies, type MockStorage } from './spies/mock-storage';

/**
 * Drives the storage that `provideMockStorage()` provides. All but `session` is about local storage.
 * The quota, failed writes and other tabs also apply to the stand-in for IndexedDB.
 *
 * @example
 * ```ts
 * const mock = TestBed.inject(MockStorageController);
 * mock.fill();
 * expect(() => store.add(widget)).toThrowMatching(isQuotaExceededError);
 * ```
 */
export class MockStorageController {
  /** What `LOCAL_STORAGE` gives: in the scenario `'blocked'`, the library's memory fallback. */
  readonly local: MockStorage;
  /** What `SESSION_STORAGE` gives. */
  readonly session: MockStorage;

  readonly #area: FakeStorageArea;
  readonly #database: MockDatabase;
  readonly #events = new EventGate(inject(DOCUMENT).defaultView);
  readonly #failures: unknown[] = [];

  constructor() {
    const { quotaBytes, seed, scenario, spy } = inject(MOCK_STORAGE_OPTIONS);
    this.#area = new FakeStorageArea({ quotaBytes, seed });
    this.#database = new MockDatabase(quotaBytes);
    if (scenario === 'full') this.fill();
    const blocked = scenario === 'blocked';
    const local = blocked ? ɵstorageOrMemory(refuseAccess) : this.#area.openTab(this.#events);
    const session = blocked ? ɵstorageOrMemory(refuseAccess) : createFakeStorage({ quotaBytes });
    this.local = addSpies(local, { spy, beforeSetItem: () => this.#throwNextFailure() });
    this.session = addSpies(session, { spy });
    if (blocked) return;
    this.#database.attach(this.local, {
      deliver: (delivery) => this.#events.deliver(delivery),
      beforeCommit: () => this.#throwNextFailure(),
      willRefuse: () => this.#failures.length > 0,
    });
  }

  /** Twice the UTF-16 length of all keys and values. */
  get usedBytes(): number {
    return this.#area.usedBytes;
  }

  /**
   * Leaves no room for one more character, until the returned function is called. It adds no key.
   *
   * @example
   * ```ts
   * const undo = mock.fill();
   * ```
   */
  fill(): () => void {
    const undos = [this.#area.fill(), this.#database.fill()];
    return () => undos.forEach((undo) => undo());
  }

  /**
   * Replaces the quota, and ends any `fill()`. Items over it stay, and can still shrink.
   *
   * @example
   * ```ts
   * mock.setQuota(mock.usedBytes + 100);
   * ```
   */
  setQuota(bytes: number): void {
    this.#area.setQuota(bytes);
    this.#database.setQuota(bytes);
  }

  /**
   * Makes the app's next `setItem` throw, by default the browser's quota error. Each call fails
   * one more write.
   *
   * @example
   * ```ts
   * mock.failNextWrite(new Error('The disk is gone.'));
   * ```
   */
  failNextWrite(error: unknown = browserQuotaError()): void {
    this.#failures.push(error);
  }

  /**
   * Local storage as another tab has it. Its writes reach the app as `storage` events before the
   * call returns, and leave no calls on the spies.
   *
   * @example
   * ```ts
   * mock.otherTab().setItem('widgets', '[{"id":1}]');
   * ```
   */
  otherTab(): Storage {
    const storage = this.#area.openTab();
    this.#database.attach(storage, {});
    return storage;
  }

  /**
   * Keeps `storage` events from the app until the returned function is called. Reads stay fresh.
   *
   * @example
   * ```ts
   * const release = mock.holdEvents();
   * mock.otherTab().clear();
   * release();
   * ```
   */
  holdEvents(): () => void {
    return this.#events.hold();
  }

  /**
   * A copy of what a reload would find, so in the scenario `'blocked'` none of the app's writes.
   *
   * @example
   * ```ts
   * expect(mock.snapshot()).toEqual({ widgets: '[{"id":1}]' });
   * ```
   */
  snapshot(): Record<string, string> {
    return this.#area.snapshot();
  }

  #throwNextFailure(): void {
    if (this.#failures.length > 0) throw this.#failures.shift();
  }
}

/** Its class differs between platforms, and the fake knows which is right. */
function browserQuotaError(): unknown {
  try {
    return createFakeStorage({ quotaBytes: 0 }).setItem('failNextWrite()', '');
  } catch (error) {
    // The write is there to fail.
    return error;
  }
}
