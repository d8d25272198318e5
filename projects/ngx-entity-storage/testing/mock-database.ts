import { ɵBackend, ɵDatabaseChange, ɵMemoryDatabase, ɵmockBackends } from 'ngx-entity-storage';
import { Subject } from 'rxjs';

/** How one tab differs from a plain one. */
export interface TabHooks {
  /** Is given the delivery of each message from another tab, to run now or later. */
  readonly deliver?: (delivery: () => void) => void;
  /** Runs before each of the tab's commits, and can throw to refuse it. */
  readonly beforeCommit?: () => void;
  /** Whether `beforeCommit` is going to refuse the next commit. */
  readonly willRefuse?: () => boolean;
}

/** What stands in for IndexedDB under the mock: memory that tabs share, with a quota of its own. */
export class MockDatabase {
  readonly #memory = new ɵMemoryDatabase();
  readonly #receivers = new Set<(change: ɵDatabaseChange) => void>();
  /** Each `fill()` in force caps the quota at what was then in use. */
  readonly #fills = new Set<{ readonly bytes: number }>();
  #quotaBytes: number;

  constructor(quotaBytes = Infinity) {
    this.#quotaBytes = quotaBytes;
  }

  /** Makes this the database of any application that has `storage` as its `LOCAL_STORAGE`. */
  attach(storage: Storage, hooks: TabHooks): void {
    const { deliver = (delivery) => delivery(), beforeCommit, willRefuse } = hooks;
    const changes = new Subject<ɵDatabaseChange>();
    const receive = (change: ɵDatabaseChange): void => deliver(() => changes.next(change));
    const checkWrite = (usedBytes: number): void => {
      beforeCommit?.();
      this.#assertRoomFor(usedBytes);
    };
    const backend: ɵBackend = {
      isPersistent: true,
      changes,
      needsSingleWrites: willRefuse,
      transact: (mode, work) =>
        this.#memory.transact(work, mode === 'write' ? checkWrite : undefined),
      tellOtherTabs: (change) => {
        for (const other of this.#receivers) {
          if (other !== receive) other(change);
        }
      },
    };
    this.#receivers.add(receive);
    ɵmockBackends.set(storage, backend);
  }

  fill(): () => void {
    const fill = { bytes: this.#memory.usedBytes };
    this.#fills.add(fill);
    return () => void this.#fills.delete(fill);
  }

  setQuota(bytes: number): void {
    this.#quotaBytes = bytes;
    this.#fills.clear();
  }

  #assertRoomFor(bytes: number): void {
    const limit = Math.min(this.#quotaBytes, ...[...this.#fills].map((fill) => fill.bytes));
    if (bytes <= limit || bytes <= this.#memory.usedBytes) return;
    throw new DOMException('The transaction exceeded the quota.', 'QuotaExceededError');
  }
}
