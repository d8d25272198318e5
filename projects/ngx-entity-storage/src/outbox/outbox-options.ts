import { InjectionToken } from '@angular/core';

/** The options of `withOutbox`. */
export interface OutboxOptions {
  /**
   * Whether writes carry an `Idempotency-Key`. By default only those to the page's own origin do,
   * since a CORS preflight that refuses the header looks like being offline.
   */
  readonly idempotencyKey?: boolean;
}

export const OUTBOX_OPTIONS: InjectionToken<OutboxOptions> = /* @__PURE__ */ new InjectionToken(
  'OUTBOX_OPTIONS',
);
