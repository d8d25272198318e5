import { inject, InjectionToken } from '@angular/core';

declare const ngDevMode: unknown;

/**
 * Prints a warning about a mistake in the application's code, unless it was printed before.
 * Call it behind a check of `ngDevMode`, so that a production build drops the text too.
 *
 * @param key The storage key or URL concerned.
 * @param advice What is wrong, and what to write instead.
 */
export type WarnOnce = (key: string, advice: string) => void;

const PRINTED_WARNINGS = /* @__PURE__ */ new InjectionToken<Set<string>>('PRINTED_WARNINGS', {
  factory: () => new Set(),
});

/** The `WarnOnce` of the current application. In a production build it does nothing. */
export function injectWarnOnce(): WarnOnce {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    const printed = inject(PRINTED_WARNINGS);
    return (key, advice) => {
      const warning = `"${key}": ${advice}`;
      if (printed.has(warning)) return;
      printed.add(warning);
      console.warn(warning);
    };
  }
  return () => undefined;
}
