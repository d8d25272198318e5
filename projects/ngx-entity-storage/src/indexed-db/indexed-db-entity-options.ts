import { EntityOptions } from '../entities/entity-options';

/**
 * The options of an `IndexedDbEntityService`.
 *
 * @example
 * ```ts
 * const options: IndexedDbEntityOptions<Widget> = { key: 'widgets', moveFromLocalStorage: true };
 * ```
 */
export interface IndexedDbEntityOptions<T extends object> extends Omit<
  EntityOptions<T>,
  'storage' | 'layout'
> {
  /** Takes over what a `LocalStorageEntityService` has stored under the same key. */
  readonly moveFromLocalStorage?: boolean;
}

/**
 * `'memory'`: there is no IndexedDB, so nothing outlasts the page. `'failed'`: the store could not
 * be opened, and is trying again.
 */
export type IndexedDbStatus = 'opening' | 'ready' | 'memory' | 'failed';
