import { replaceUnreadable } from '../../decoding/set-aside';
import { PROBE_KEY } from '../../storage/web-storage/keys';
import { writeKey } from '../../storage/web-storage/write-all';
import { StoredArray } from '../array/array-format';
import { CollectionContext, REFUSE_WHEN_FULL } from '../layout';
import { EntityRow } from '../rows/entity-row';
import { ArrayPlan, planArray } from './plan-records';
import { RecordCache } from './record-cache';
import { recordOf } from './record-format';

/**
 * Moves rows of an array into records. A row leaves the array only after its record is stored,
 * and the array wins while it has the row, so the move can stop after any call.
 *
 * @param unmovedRows The array's valid rows in its order, each with the `order` of its record.
 */
export function moveToRecords<T>(
  context: CollectionContext<T>,
  array: StoredArray<T>,
  unmovedRows: readonly EntityRow<T>[],
  records: RecordCache<T>,
): void {
  const { storage, decoder } = context;
  // From the end, so that the rows that are left keep their index, which is their order.
  const rows = [...unmovedRows].reverse();
  const writes = rows.map((row) => ({
    key: records.keyOf(row.id),
    text: recordOf(row, decoder).text,
  }));
  const arrayAfter = (movedCount: number): ArrayPlan => {
    const removals = new Map(rows.slice(0, movedCount).map(({ id }) => [id, undefined]));
    return planArray(context, array, removals, 'merge');
  };

  const { write: lastWrite, unreadable } = arrayAfter(rows.length);
  const newRecordSizes: number[] = [];
  for (const { key, text } of writes) {
    const oldRecord = records.byKey.get(key);
    if (!oldRecord) newRecordSizes.push(key.length + text.length);
    else if (oldRecord.state !== 'valid') unreadable.push(oldRecord.text);
  }
  const freed = (array.text?.length ?? 0) - (lastWrite.text?.length ?? 0);
  // What the move will destroy is copied now, since there may be no room half way.
  replaceUnreadable(context, {
    texts: unreadable,
    whenFull: REFUSE_WHEN_FULL,
    write: () => requireRoom(storage, newRecordSizes, freed),
  });

  writes.forEach((write, movedCount) => {
    try {
      writeKey(storage, write);
    } catch {
      // There is no room for both copies. If shrinking the array does not help, this throws.
      writeKey(storage, arrayAfter(movedCount).write);
      writeKey(storage, write);
    }
  });
  writeKey(storage, lastWrite);
}

/** Throws unless the whole move fits: one that stopped half way would use up the room left. */
function requireRoom(storage: Storage, recordSizes: readonly number[], freed: number): void {
  const total = recordSizes.reduce((sum, size) => sum + size, 0);
  // One row at a time is stored twice.
  const largest = recordSizes.reduce((max, size) => Math.max(max, size), 0);
  const padding = total - freed + largest - PROBE_KEY.length;
  if (padding > 0) storage.setItem(PROBE_KEY, ' '.repeat(padding));
  storage.removeItem(PROBE_KEY);
}
