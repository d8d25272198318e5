import { CollectionContext, RowChanges, WriteMode } from './layout';
import { RecordCache } from './record-cache';
import { nextOrder, recordText, StoredRecord } from './record-format';

/** The new record under each key that a write changes, or undefined where it removes one. */
export function planRecords<T>(
  { decoder, table }: CollectionContext<T>,
  records: RecordCache<T>,
  changes: RowChanges<T>,
  mode: WriteMode,
): Map<string, StoredRecord<T> | undefined> {
  const plan = new Map<string, StoredRecord<T> | undefined>();
  for (const [key, { row }] of mode === 'merge' ? [] : records.byKey) {
    if (mode === 'clear' || !row.fault) plan.set(key, undefined);
  }
  let previous = -Infinity;
  for (const [id, row] of changes) {
    const key = records.keyOf(id);
    if (row) {
      // An entity keeps its place, unless a new order puts it behind one that had a later place.
      const order = table.rows.get(id)?.order ?? -Infinity;
      row.order = order > previous ? order : nextOrder();
      if (mode !== 'merge') previous = row.order;
    }
    const record = row && { text: recordText(row, decoder), row };
    if (record?.text === records.byKey.get(key)?.text) plan.delete(key);
    else plan.set(key, record);
  }
  return plan;
}
