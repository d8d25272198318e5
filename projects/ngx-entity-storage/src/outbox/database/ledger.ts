import { inject, InjectionToken } from '@angular/core';
import { LOCAL_STORAGE } from '../../storage/tokens';
import { StoredEntry } from '../stored/entry-format';
import { OUTBOX_PLATFORM } from './outbox-platform';
import { memoryTableOf, Table } from './table';

/** An entry's latest revision, or the lease of the tab that sends. */
export interface LedgerRecord {
  readonly key: string;
  /** When it was written. */
  readonly at: number;
  readonly entry?: StoredEntry;
  /** The crash marker's id at that time. Another one means that storage has since been wiped. */
  readonly markerId?: string;
  readonly holder?: string;
}

/**
 * What must be exact between tabs. A tab's view of localStorage can be stale even inside a lock,
 * but an IndexedDB transaction cannot. Neither method rejects.
 */
export type Ledger = Pick<Table<LedgerRecord>, 'update' | 'prune'>;

export const LEDGER: InjectionToken<Ledger> = /* @__PURE__ */ new InjectionToken('LEDGER', {
  factory: createLedger,
});

function createLedger(): Ledger {
  const memory = memoryTableOf<LedgerRecord>(inject(LOCAL_STORAGE), 'ledger');
  const database = inject(OUTBOX_PLATFORM).openTables('ngx-entity-storage', ['ledger']);
  const table = database.table<LedgerRecord>('ledger');
  // Without IndexedDB, delivery is still at least once. Only the guard against a resend is weaker.
  return {
    update: (key, change) => table.update(key, change).catch(() => memory.update(key, change)),
    prune: (isStale) => table.prune(isStale).catch(() => memory.prune(isStale)),
  };
}
