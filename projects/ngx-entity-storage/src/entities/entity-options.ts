import { DecodingOptions } from '../decoding/decoding-options';
import { PlaceOptions } from '../storage/storage-link';
import { EntityLayout } from './layout';

/**
 * The options of a `LocalStorageEntityService`.
 *
 * @example
 * ```ts
 * const options: EntityOptions<Widget> = { key: 'my.app.widgets', layout: recordsLayout };
 * ```
 */
export interface EntityOptions<T extends object>
  extends PlaceOptions, DecodingOptions<T, Record<string, unknown>> {
  /** The storage key, which names the collection. */
  readonly key: string;
  /** The property that holds the id. The default is `'id'`. */
  readonly idKey?: NoInfer<keyof T & string>;
  /** The default is one array. Choose `recordsLayout` where several tabs write. */
  readonly layout?: EntityLayout;
}
