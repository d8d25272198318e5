import { HttpErrorResponse } from '@angular/common/http';
import { InjectionToken } from '@angular/core';

/** The options of `withOutbox`. */
export interface OutboxOptions {
  /**
   * Whether writes carry an `Idempotency-Key`. By default only those to the page's own origin do,
   * since a CORS preflight that refuses the header looks like being offline.
   */
  readonly idempotencyKey?: boolean;
  /**
   * Picks the answers that mean an ended session, besides 401. The queue then pauses.
   *
   * @example
   * ```ts
   * withOutbox({ pauseOn: (error) => error.status === 419 });
   * ```
   */
  readonly pauseOn?: (error: HttpErrorResponse) => boolean;
}

export const OUTBOX_OPTIONS: InjectionToken<OutboxOptions> = /* @__PURE__ */ new InjectionToken(
  'OUTBOX_OPTIONS',
);
