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
import { injectKeyedValue } from './keyed-value';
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
 * An edit in place, as by `[(ngModel)]="prefs().nick"`, is not stored: call `set` or `update`.
 *
 * Dev mode names such an edit when an `update` or another tab undoes it. After `remove()`,
 * `initial` shows as it was given, unless the edit was inside an instance of a class of your own.
 *
 * Setting `undefined` removes the key, and setting equal data notifies nobody. When the value
 * changes from outside, its equal parts keep their objects, moved items of an array too, so a form
 * keeps its controls and the focus. Instances of your own classes are always new.
 *
 * @param key A function is first called when the value is first used, so it can read a required
 * input. When its result changes, the signal shows that key's value, and stores nothing. While the
 * result is not a valid key, reads and writes throw `'invalid'`.
 *
 * @example
 * ```ts
 * const theme = storedSignal<'light' | 'dark'>('theme', 'light');
 * theme.set('dark');
 *
 * const scroll = storedSignal(() => `scroll.${id()}`, 0);
 * ```
 */
export function storedSignal<T>(
  key: string | (() => string),
  initial: T,
  options: StoredSignalOptions<T> = {},
): StoredSignal<T> {
  const { injector } = options;
  if (!injector && (typeof ngDevMode === 'undefined' || ngDevMode)) {
    assertInInjectionContext(storedSignal);
  }
  const open = (): (() => StoredValue<T>) => injectKeyedValue(key, initial, options);
  const stored = injector ? runInInjectionContext(injector, open) : open();

  const value = computed(() => stored().read());
  const readonlyValue = computed(value);
  return Object.assign(value, {
    set: (next: T) => untracked(() => stored().set(next)),
    update: (change: (value: T) => T) => untracked(() => stored().update(change)),
    remove: () => untracked(() => stored().remove()),
    asReadonly: () => readonlyValue,
  }) as StoredSignal<T>;
}
