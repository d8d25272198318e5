import { InjectionToken } from '@angular/core';
import type { SpyFactory } from './spy-factory';

/**
 * How the mock starts.
 *
 * @example
 * ```ts
 * provideMockStorage(undefined, { seed: { widgets: [{ id: 1 }] }, scenario: 'full' });
 * ```
 */
export interface MockStorageOptions {
  /** What local storage holds: strings as they are, anything else as JSON. */
  readonly seed?: Record<string, unknown>;
  /**
   * `'full'`: local storage has room for the seed and no more.
   * `'blocked'`: the browser refuses both storages, so the library falls back to memory.
   */
  readonly scenario?: 'full' | 'blocked';
  /** For sinon or chai-spies. Jasmine, Vitest and Jest are detected. */
  readonly spy?: SpyFactory;
}

export const MOCK_STORAGE_SETUP = new InjectionToken<MockStorageOptions & { quotaBytes?: number }>(
  'provideMockStorage()',
);
