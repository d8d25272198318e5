import { EntityLayout } from '../layout';
import { RecordsCollection } from './records-collection';

/**
 * Keeps each entity under a key of its own, with no shared index. Tabs that write different
 * entities never lose a write, and storing one costs the same however large the collection is.
 * An array that is already stored under `key` is moved over.
 *
 * - A record takes about 55 more characters, plus `key` and the id, than its row in an array.
 * - Another tab may see a batch one entity at a time, and a crash may leave a part of it stored.
 * - The move is safe to interrupt. With no room for it, the array stays, `errors$` reports
 *   `'quota'`, and the next opening tries again. Until then its rows are read, updated and removed
 *   in place, with an array's risk between tabs, while new entities and `setAll` need room.
 * - A batch that both frees and needs room also needs one free character to start, because storage
 *   that is over its quota looks the same and would refuse to undo the batch.
 *
 * @example
 * ```ts
 * new LocalStorageEntityService<Widget>({ key: 'my.app.widgets', layout: recordsLayout });
 * ```
 */
export const recordsLayout: EntityLayout = { ɵcollection: RecordsCollection };
