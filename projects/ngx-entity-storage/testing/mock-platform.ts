import { inject, type Provider } from '@angular/core';
import {
  LOCAL_STORAGE,
  ɵCREATE_BACKEND,
  ɵcreateMemoryBackend,
  ɵHAS_HTTP_CACHE,
  ɵINDEXED_DB_ALLOWED,
  ɵmemoryTableOf,
  ɵmockBackends,
  ɵOUTBOX_PLATFORM,
  type ɵOutboxPlatform,
  ɵWEB_LOCKS,
  ɵWIPE_FALLBACK,
  type ɵWipeFallback,
} from 'ngx-entity-storage';

/** Stands in for all that the library takes from a browser, besides Web Storage. */
export function provideMockPlatform(): Provider[] {
  return [
    { provide: ɵHAS_HTTP_CACHE, useValue: false },
    { provide: ɵWEB_LOCKS, useValue: null },
    { provide: ɵINDEXED_DB_ALLOWED, useValue: true },
    { provide: ɵCREATE_BACKEND, useValue: ɵcreateMemoryBackend },
    { provide: ɵWIPE_FALLBACK, useFactory: createWipeFallback },
    { provide: ɵOUTBOX_PLATFORM, useFactory: createOutboxPlatform },
  ];
}

function createWipeFallback(): ɵWipeFallback {
  const backend = ɵmockBackends.get(inject(LOCAL_STORAGE));
  return {
    isNeeded: true,
    async wipe(prefix) {
      await backend?.transact('delete', async (transaction) => transaction.deleteAll([prefix]));
      backend?.tellOtherTabs({ kind: 'unknown' });
    },
  };
}

function createOutboxPlatform(): ɵOutboxPlatform {
  const storage = inject(LOCAL_STORAGE);
  return {
    window: null,
    // The ledger goes with the test, and a timer would only be in the way.
    tidyingInterval: Infinity,
    openTables: () => ({ table: (name) => ɵmemoryTableOf(storage, name) }),
    // Reading a file takes real time, which a `fakeAsync` spec cannot wait for.
    copyFile: (blob) => Promise.resolve(blob),
  };
}
