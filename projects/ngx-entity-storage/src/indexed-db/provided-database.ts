import { InjectionToken } from '@angular/core';
import type { TransactionMode, Work } from './database/backend';

/** The database, for a part that uses it if it is there, and must not pull it into an application. */
export interface ProvidedDatabase {
  /** It first finishes every wipe that is due. */
  transact<R>(mode: TransactionMode, work: Work<R>): Promise<R>;
}

/** Only `withIndexedDb()` provides it. */
export const PROVIDED_DATABASE: InjectionToken<ProvidedDatabase> =
  /* @__PURE__ */ new InjectionToken('PROVIDED_DATABASE');
