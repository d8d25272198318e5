import { inject, InjectionToken } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { STORAGE_EVENTS } from '../../storage/notices/storage-events';
import { BlockedError } from '../../storage/database/open-database';
import { injectWindow, LOCAL_STORAGE } from '../../storage/tokens';
import { BrowserBackend } from '../browser/browser-backend';
import { Backend, DatabaseChange, mockBackends, TransactionMode, Work } from './backend';
import { createMemoryBackend } from './memory-database';
import { randomStamp } from './stamp';

/** Catches up with a change, if it is concerned. It never rejects. */
export type Follower = (change: DatabaseChange) => Promise<void> | undefined;

/** Makes the backend for a storage that has no mocked one. It runs in an injection context. */
export const CREATE_BACKEND: InjectionToken<() => Backend> = /* @__PURE__ */ new InjectionToken(
  'CREATE_BACKEND',
  { factory: () => () => (injectWindow() ? new BrowserBackend() : createMemoryBackend()) },
);

/** The database of all of an application's IndexedDB stores, and the word of changes to it. */
export class Database {
  readonly #followers = new Set<Follower>();
  readonly #stampPrefix = `${randomStamp()}.`;
  #stampCount = 0;
  #backend = mockBackends.get(inject(LOCAL_STORAGE)) ?? inject(CREATE_BACKEND)();

  constructor() {
    this.#backend.changes.pipe(takeUntilDestroyed()).subscribe((change) => this.#tell(change));
    inject(STORAGE_EVENTS)
      .notices.pipe(takeUntilDestroyed())
      .subscribe(({ kind, origin }) => {
        // A page that was asleep or in the back-forward cache may have missed messages.
        const mayHaveMissed = kind === 'unknown-change' || kind === 'recheck';
        if (mayHaveMissed && origin === 'external') this.#tell({ kind: 'unknown' });
      });
  }

  /** False on the memory fallback. It is only known for sure after the first transaction. */
  get isPersistent(): boolean {
    return this.#backend.isPersistent;
  }

  /** Whether writes may not share a transaction. */
  needsSingleWrites(): boolean {
    return this.#backend.needsSingleWrites?.() ?? false;
  }

  async transact<R>(mode: TransactionMode, work: Work<R>): Promise<R> {
    try {
      return await this.#backend.transact(mode, work);
    } catch (error) {
      if (!(error instanceof BlockedError)) throw error;
      if (this.#backend.isPersistent) this.#backend = createMemoryBackend();
      return this.#backend.transact(mode, work);
    }
  }

  /** A name for one commit, unlike that of any other in any tab. */
  newStamp(): string {
    return this.#stampPrefix + ++this.#stampCount;
  }

  isOwnStamp(stamp: string): boolean {
    return stamp.startsWith(this.#stampPrefix);
  }

  /** Calls the follower for each change, until the returned function is called. */
  follow(follower: Follower): () => void {
    this.#followers.add(follower);
    return () => this.#followers.delete(follower);
  }

  /** Tells everyone but the writer of a commit. It resolves once this application shows it. */
  announce(change: DatabaseChange, writer?: Follower): Promise<unknown> {
    this.#backend.tellOtherTabs(change);
    const others = [...this.#followers].filter((follower) => follower !== writer);
    return Promise.all(others.map((follower) => follower(change)));
  }

  #tell(change: DatabaseChange): void {
    for (const follower of this.#followers) void follower(change);
  }
}

export const DATABASE: InjectionToken<Database> = /* @__PURE__ */ new InjectionToken('DATABASE', {
  factory: () => new Database(),
});
