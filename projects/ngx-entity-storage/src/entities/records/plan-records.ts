import { KeyWrite } from '../../storage/web-storage/write-all';
import { StoredArray } from '../array/array-format';
import { editArray, editedText } from '../array/edit-array';
import { CollectionContext } from '../layout';
import { RowChanges, withOrder, WriteMode } from '../rows/entity-row';
import { RecordCache } from './record-cache';
import { nextOrder, recordOf, ValidRecord } from './record-format';

/** The new record under each key that a write changes, or undefined where it removes one. */
export type RecordsPlan<T> = Map<string, ValidRecord<T> | undefined>;

export function planRecords<T>(
  { decoder, table }: CollectionContext<T>,
  records: RecordCache<T>,
  changes: RowChanges<T>,
  mode: WriteMode,
): RecordsPlan<T> {
  const plan: RecordsPlan<T> = new Map();
  if (mode !== 'merge') {
    for (const [key, record] of records.byKey) {
      if (mode === 'clear' || record.state === 'valid') plan.set(key, undefined);
    }
  }
  let previousOrder = -Infinity;
  for (const [id, row] of changes) {
    let record: ValidRecord<T> | undefined;
    if (row) {
      // An entity keeps its place, unless a new order puts it behind one that had a later place.
      const oldOrder = table.rows.get(id)?.order ?? -Infinity;
      const order = oldOrder > previousOrder ? oldOrder : nextOrder();
      if (mode !== 'merge') previousOrder = order;
      record = recordOf(withOrder(row, order), decoder);
    }
    const key = records.keyOf(id);
    const isUnchanged = record?.text === records.byKey.get(key)?.text;
    if (isUnchanged) plan.delete(key);
    else plan.set(key, record);
  }
  return plan;
}

export interface ArrayPlan {
  readonly write: KeyWrite;
  /** The unreadable text that the write would destroy. */
  readonly unreadable: string[];
}

/** Plans the write that edits what is left of an array, or removes it once it is empty. */
export function planArray<T>(
  { prefix, key, decoder }: CollectionContext<T>,
  array: StoredArray<T>,
  changes: RowChanges<T>,
  mode: WriteMode,
): ArrayPlan {
  const { rows, unreadable } = editArray(array, changes, mode, decoder);
  const text = rows.length > 0 ? editedText(rows, decoder) : null;
  return { write: { key: prefix + key, text }, unreadable };
}
