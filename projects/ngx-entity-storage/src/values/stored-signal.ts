import {
  assertInInjectionContext,
  computed,
  Injector,
  runInInjectionContext,
  untracked,
  WritableSignal,
} from '@angular/core';
import { DecodingOptions } from '../decoding/decoding-options';
import { PlaceOptions } from '../storage/storage-link';
import { StoredValue } from './stored-value';

declare const ngDevMode: unknown;

/** A writable signal whose value is in storage. */
export interface StoredSignal<T> extends WritableSignal<T> {
  /** Removes the stored value, also when storage is full. The initial one shows again. */
  remove(): void;
}

/** The options of `storedSignal`. */
export interface StoredSignalOptions<T> extends PlaceOptions, DecodingOptions<T, unknown> {
  /** For a call outside an injection context. The signal follows storage while this lives. */
  readonly injector?: Injector;
}

/**
 * A signal that is stored as JSON under `key`, and follows other tabs. It writes nothing until it
 * is set. A `set` that cannot be stored throws a `StorageError` and leaves the old value.
 *
 * @example
 * ```ts
 * const theme = storedSignal<'light' | 'dark'>('theme', 'light');
 * theme.set('dark');
 * ```
 */
export function storedSignal<T>(
  key: string,
  initial: T,
  options: StoredSignalOptions<T> = {},
): StoredSignal<T> {
  const { injector } = options;
  if (!injector && (typeof ngDevMode === 'undefined' || ngDevMode)) {
    assertInInjectionContext(storedSignal);
  }
  const open = (): StoredValue<T> => new StoredValue(key, initial, options);
  const stored = injector ? runInInjectionContext(injector, open) : open();

  const value = computed(() => stored.read());
  const readonlyValue = computed(value);
  return Object.assign(value, {
    set: (next: T) => untracked(() => stored.set(next)),
    update: (change: (value: T) => T) => untracked(() => stored.update(change)),
    remove: () => untracked(() => stored.remove()),
    asReadonly: () => readonlyValue,
  }) as StoredSignal<T>;
}
