import { InjectionToken } from '@angular/core';
import { injectWindow } from '../../storage/tokens';
import { BrowserDatabase } from './browser-database';
import { fromBytes, toBytes } from './file-bytes';
import { Tables } from './table';

/** What the outbox takes from the browser, besides localStorage. The mock has its own. */
export interface OutboxPlatform {
  /** The window with the Web Locks and channels between tabs, whose localStorage is on a disk. */
  readonly window: Window | null;
  /** How often the ledger is tidied, in milliseconds. */
  readonly tidyingInterval: number;
  /** It is called in an injection context. */
  openTables(databaseName: string, tableNames: readonly string[]): Tables;
  /**
   * A copy of a file in memory. A `File` from an input only points to the disk, where it may be
   * moved or changed later, and a stored one can lose its bytes. It rejects if they cannot be read.
   */
  copyFile(blob: Blob): Promise<Blob>;
}

export const OUTBOX_PLATFORM: InjectionToken<OutboxPlatform> = /* @__PURE__ */ new InjectionToken(
  'OUTBOX_PLATFORM',
  {
    factory: (): OutboxPlatform => ({
      window: injectWindow(),
      tidyingInterval: 3_600_000,
      openTables: (databaseName, tableNames) => new BrowserDatabase(databaseName, tableNames),
      copyFile: async (blob) => fromBytes(await toBytes(blob)),
    }),
  },
);
