import { InjectionToken } from '@angular/core';

/** What a read has to know of the outbox's temporary ids. It is tracked. */
export interface TempIds {
  /** The real id for a temporary one that has been replaced. Any other id stays. */
  realId(id: string): string;
  /** The same for the ids in a URL. */
  realUrl(url: string): string;
  /** Whether an id or a URL holds a temporary id, which no server knows. */
  hasTempId(text: string): boolean;
}

/** Only `withOutbox()` provides it. */
export const TEMP_IDS: InjectionToken<TempIds> = /* @__PURE__ */ new InjectionToken('TEMP_IDS');
