import { EntityLayout } from '../layout';
import { RecordsCollection } from './records-collection';

/**
 * Keeps each entity under a key of its own, with no shared index. Tabs that write different
 * entities never lose a write, and storing one costs the same however large the collection is.
 * An array that is already stored under `key` is moved over.
 *
 * @example
 * ```ts
 * new LocalStorageEntityService<Widget>({ key: 'my.app.widgets', layout: recordsLayout });
 * ```
 */
export const recordsLayout: EntityLayout = { ɵcollection: RecordsCollection };
