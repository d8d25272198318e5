import { type EnvironmentProviders, inject, type Provider } from '@angular/core';
import { LOCAL_STORAGE, SESSION_STORAGE, ɵRECOVERY, ɵTIMERS_ALLOWED } from 'ngx-entity-storage';
import { provideGlobals } from './globals/provide-globals';
import { provideMockPlatform } from './mock-platform';
import { MockStorageController } from './mock-storage-controller';
import { MOCK_STORAGE_OPTIONS, type MockStorageOptions, toOptions } from './mock-storage-options';

/**
 * Replaces local and session storage with spied fakes, new for each TestBed. Real storage is never
 * touched.
 *
 * @example
 * ```ts
 * TestBed.configureTestingModule({
 *   providers: [provideMockStorage({ seed: { theme: '"dark"' }, timers: false })],
 * });
 * ```
 */
export function provideMockStorage(
  options: MockStorageOptions,
): (Provider | EnvironmentProviders)[];
/**
 * Replaces local and session storage with spied fakes, new for each TestBed. Real storage is never
 * touched.
 *
 * @param quotaBytes For each storage: two bytes to each UTF-16 unit of keys and values. The default
 * is the browsers' 10,485,760.
 *
 * @example
 * ```ts
 * TestBed.configureTestingModule({ providers: [provideMockStorage(1024)] });
 * const mock = TestBed.inject(MockStorageController);
 * ```
 */
export function provideMockStorage(
  quotaBytes?: number,
  options?: MockStorageOptions,
): (Provider | EnvironmentProviders)[];
export function provideMockStorage(
  quotaOrOptions?: number | MockStorageOptions,
  optionsAfterQuota?: MockStorageOptions,
): (Provider | EnvironmentProviders)[] {
  const options = toOptions(quotaOrOptions, optionsAfterQuota);
  const providers: Provider[] = [
    { provide: MOCK_STORAGE_OPTIONS, useValue: options },
    { provide: MockStorageController, useFactory: () => new MockStorageController() },
    { provide: LOCAL_STORAGE, useFactory: () => inject(MockStorageController).local },
    { provide: SESSION_STORAGE, useFactory: () => inject(MockStorageController).session },
    ...provideMockPlatform(),
    { provide: ɵRECOVERY, useValue: options.recovery ?? false },
    { provide: ɵTIMERS_ALLOWED, useValue: options.timers ?? true },
  ];
  if (options.globals) providers.push(provideGlobals());
  return providers;
}
