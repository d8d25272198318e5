import { Injector, Resource, Signal } from '@angular/core';

/**
 * A resource that shows the cache at once, then the server's answer, and follows writes.
 *
 * @example
 * ```ts
 * const widgets: CachedResource<readonly Widget[]> = listResource(inject(WidgetApi));
 * const isSavedCopy = computed(() => widgets.source() === 'cache');
 * ```
 */
export interface CachedResource<T> extends Resource<T | undefined> {
  /** Where the value came from. `'none'` means that nothing is known. */
  readonly source: Signal<'network' | 'cache' | 'none'>;
  /** When the server gave the value, in milliseconds since 1970, or null. */
  readonly fetchedAt: Signal<number | null>;
  /** Whether `value()` gives something other than undefined. Its type then says so too. */
  hasValue(): this is Resource<Exclude<T, undefined>> & this;
  /** Asks the server again. It returns false, and does nothing, while idle or loading. */
  reload(): boolean;
}

/** What every resource takes. */
export interface BaseResourceOptions {
  /** Needed outside an injection context. The resource stops when this is destroyed. */
  readonly injector?: Injector;
  /** Loads again once the value is this many milliseconds old, while the page is visible. */
  readonly refreshEvery?: number;
}

/**
 * What `params`, `id` and `url` are called with, as they are by Angular's own resources.
 *
 * @example
 * ```ts
 * readonly owner = entityResource(users, ({ chain }) => chain(this.widget)?.ownerId);
 * ```
 */
export interface ParamsContext {
  /** Another resource's value. Until it has one, this one is idle, loading or in error with it. */
  readonly chain: <T>(resource: Resource<T>) => T;
}
