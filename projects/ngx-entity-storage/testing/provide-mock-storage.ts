import { type EnvironmentProviders, inject, type Provider } from '@angular/core';
import { LOCAL_STORAGE, SESSION_STORAGE, ɵISOLATED_STORAGE } from 'ngx-entity-storage';
import { createFakeStorage } from 'ngx-entity-storage/fake';
import { MockStorageController } from './mock-storage-controller';
import { MOCK_STORAGE_SETUP, type MockStorageOptions } from './mock-storage-options';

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
  options: MockStorageOptions = {},
): (Provider | EnvironmentProviders)[] {
  checkSetup(quotaBytes, options);
  return [
    { provide: MOCK_STORAGE_SETUP, useValue: { ...options, quotaBytes } },
    { provide: MockStorageController, useFactory: () => new MockStorageController() },
    { provide: LOCAL_STORAGE, useFactory: () => inject(MockStorageController).local },
    { provide: SESSION_STORAGE, useFactory: () => inject(MockStorageController).session },
    { provide: ɵISOLATED_STORAGE, useValue: true },
  ];
}

/** Fails on the line that holds the mistake, not at some later injection. */
function checkSetup(quotaBytes: number | undefined, options: MockStorageOptions): void {
  const { seed, scenario, spy } = options;
  createFakeStorage({ quotaBytes, seed });
  if (scenario !== undefined && scenario !== 'full' && scenario !== 'blocked') {
    throw new TypeError(`Unknown scenario "${scenario}". Pass 'full' or 'blocked', or none.`);
  }
  if (spy !== undefined && typeof spy !== 'function') {
    throw new TypeError('`spy` must be a function, such as (method) => sinon.spy(method).');
  }
}
