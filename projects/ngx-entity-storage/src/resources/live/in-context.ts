import { assertInInjectionContext, runInInjectionContext } from '@angular/core';
import { BaseResourceOptions } from '../resource-api';

declare const ngDevMode: unknown;

/** Runs `create` in the injector of the options, or in the caller's injection context. */
export function inContextOf<R>(
  caller: (...args: never[]) => unknown,
  options: BaseResourceOptions | undefined,
  create: () => R,
): R {
  if (options?.injector) return runInInjectionContext(options.injector, create);
  if (typeof ngDevMode === 'undefined' || ngDevMode) assertInInjectionContext(caller);
  return create();
}
