import { EnvironmentProviders, makeEnvironmentProviders, Provider } from '@angular/core';

/** An optional part of the library, such as `withNamespace()` or `withOutbox()`. */
export interface StorageFeature {
  /** Not public: only `provideLocalStorage` reads this. */
  readonly ɵproviders: (Provider | EnvironmentProviders)[];
}

/**
 * Sets up the library, with the features that the application wants.
 *
 * @example
 * ```ts
 * bootstrapApplication(App, {
 *   providers: [provideHttpClient(), provideLocalStorage(withOutbox())],
 * });
 * ```
 */
export function provideLocalStorage(...features: StorageFeature[]): EnvironmentProviders {
  // The storage tokens provide themselves, so a mock wins wherever it stands in the list.
  return makeEnvironmentProviders(features.map((feature) => feature.ɵproviders));
}
