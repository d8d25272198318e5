import { DOCUMENT, inject, InjectionToken, PLATFORM_ID } from '@angular/core';
import { injectWarnOnce } from './dev-warnings';
import { storageOrMemory } from './web-storage/availability';

declare const ngDevMode: unknown;

/**
 * The browser's `localStorage` itself; memory where that is blocked, and for each application on
 * the server. It needs no provider.
 *
 * @example
 * ```ts
 * const theme = inject(LOCAL_STORAGE).getItem('theme');
 * ```
 */
export const LOCAL_STORAGE: InjectionToken<Storage> = /* @__PURE__ */ new InjectionToken(
  typeof ngDevMode === 'undefined' || ngDevMode ? 'LOCAL_STORAGE' : '',
  { factory: () => openStorage('localStorage') },
);

/**
 * The browser's `sessionStorage`, with the same fallback as `LOCAL_STORAGE`.
 *
 * @example
 * ```ts
 * const step = storedSignal('step', 1, { storage: SESSION_STORAGE });
 * ```
 */
export const SESSION_STORAGE: InjectionToken<Storage> = /* @__PURE__ */ new InjectionToken(
  typeof ngDevMode === 'undefined' || ngDevMode ? 'SESSION_STORAGE' : '',
  { factory: () => openStorage('sessionStorage') },
);

/** The locks between tabs. Plain HTTP has none, nor has the server or the mock. */
export const WEB_LOCKS: InjectionToken<LockManager | null> = /* @__PURE__ */ new InjectionToken(
  typeof ngDevMode === 'undefined' || ngDevMode ? 'WEB_LOCKS' : '',
  { factory: () => injectWindow()?.navigator?.locks ?? null },
);

/** Whether an answer can come from a browser's HTTP cache. Neither the server nor the mock has one. */
export const HAS_HTTP_CACHE: InjectionToken<boolean> = /* @__PURE__ */ new InjectionToken(
  typeof ngDevMode === 'undefined' || ngDevMode ? 'HAS_HTTP_CACHE' : '',
  { factory: () => !!injectWindow() },
);

/**
 * Whether the library probes, retries and reloads by itself. That is off on the server, and under
 * the mock unless a spec asks for it, since a spec would not expect those requests and timers.
 */
export const RECOVERY: InjectionToken<boolean> = /* @__PURE__ */ new InjectionToken(
  typeof ngDevMode === 'undefined' || ngDevMode ? 'RECOVERY' : '',
  { factory: () => !!injectWindow() },
);

/** False under `provideMockStorage({ timers: false })`, where the library starts no timer. */
export const TIMERS_ALLOWED: InjectionToken<boolean> = /* @__PURE__ */ new InjectionToken(
  typeof ngDevMode === 'undefined' || ngDevMode ? 'TIMERS_ALLOWED' : '',
  { factory: () => true },
);

/** The page's window, or null on the server, whose globals all requests would share. */
export function injectWindow(): Window | null {
  return inject(PLATFORM_ID) === 'server' ? null : inject(DOCUMENT).defaultView;
}

function openStorage(type: 'localStorage' | 'sessionStorage'): Storage {
  const window = injectWindow();
  const warnOnce = injectWarnOnce();
  const warnOfFallback = (problem: string): void => {
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      warnOnce(
        type,
        `${problem}, so the library uses memory in its place. In a spec, replace the stub with ` +
          'provideMockStorage(), and pass { globals: true } for code that injects nothing.',
      );
    }
  };
  return storageOrMemory(() => window?.[type], warnOfFallback);
}
