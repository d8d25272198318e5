import { StorageErrorCode } from 'ngx-entity-storage';
import { DbOptions, DbStore, describeDatabases } from '../../indexed-db/spec-support/databases';
import { fault } from '../../storage/spec-support/apps';
import { expectRejection } from '../../storage/spec-support/waiting';
import { describeContract } from './contract';
import { Item, Store } from './stores';

export type AnyStore = Store | DbStore;

/** What a spec can do with any kind of store. It awaits each call, since some are asynchronous. */
export interface AnyWorld {
  readonly storage: () => Storage;
  open(options?: DbOptions): Promise<AnyStore>;
  openElsewhere(options?: DbOptions): Promise<AnyStore>;
  reload(options?: DbOptions): Promise<Item[]>;
  snapshot(): Promise<Record<string, unknown>>;
  /** Starts to count the application's writes. */
  countWrites(): Promise<() => Promise<number>>;
  /** A store in Web Storage must throw, and one in IndexedDB must reject. */
  expectFault(call: () => unknown, code: StorageErrorCode, text?: string): Promise<void>;
}

/** Declares a suite for each layout on each storage, and for IndexedDB. */
export function describeEveryStore(title: string, suite: (world: AnyWorld) => void) {
  describeContract(title, (world) =>
    suite({
      storage: () => world.storage,
      open: async (options) => world.open(options),
      openElsewhere: async (options) => world.openElsewhere(options),
      reload: async (options) => world.reload(options),
      snapshot: async () => world.snapshot(),
      countWrites: async () => {
        const count = world.countWrites();
        return async () => count();
      },
      expectFault: async (call, code, text) => expect(call).toThrowMatching(fault(code, text)),
    }),
  );
  describeDatabases(`${title} (IndexedDB)`, (site) => {
    const snapshot = async () => {
      const entries = (await site.raw.entries()).map(([key, value]) => [`${key}`, value]);
      return { ...site.storage, ...Object.fromEntries(entries) };
    };
    // The head lists the collection's commits.
    const commits = async () => JSON.parse((await snapshot())[',items,head'] ?? '[]').length;
    suite({
      storage: () => site.storage,
      open: (options) => site.open(options),
      openElsewhere: (options) => site.open(options, site.newTab()),
      reload: (options) => site.reload(options),
      snapshot,
      countWrites: async () => {
        const before = await commits();
        return async () => (await commits()) - before;
      },
      expectFault: (call, code, text) => expectRejection(call(), code, text),
    });
  });
}
