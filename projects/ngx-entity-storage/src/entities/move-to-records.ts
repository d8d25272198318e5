import { replaceUnreadable } from '../decoding/set-aside';
import { PROBE_KEY } from '../storage/keys';
import { Write, writeAll } from './pairs';
import { arrayText, editArray, StoredArray } from './array-format';
import { EntityRow } from './entity-decoder';
import { CollectionContext, RowChanges, WriteMode } from './layout';
import { RecordCache } from './record-cache';
import { recordText } from './record-format';

/**
 * Moves the readable rows of an array into records. A row leaves the array only after its record
 * is stored, and the array wins while it has the row, so the move can stop after any call.
 */
export function moveToRecords<T>(
  context: CollectionContext<T>,
  array: StoredArray<T>,
  records: RecordCache<T>,
): void {
  const { storage, decoder } = context;
  // From the end, so that the rows that are left keep their index, which is their order.
  const rows = array.rows.filter((row): row is EntityRow<T> => !row.fault).reverse();
  const writes = rows.map((row) => [records.keyOf(row.id), recordText(row, decoder)] as const);
  const arrayAfter = (moved: number): [Write, string[]] =>
    planArray(context, array, new Map(rows.slice(0, moved).map(({ id }) => [id, undefined])));

  const [lastWrite, unreadable] = arrayAfter(rows.length);
  const freed = (array.text as string).length - (lastWrite[1]?.length ?? 0);
  const sizes = writes.map(([key, text]) => {
    const old = records.byKey.get(key);
    if (old?.row.fault) unreadable.push(old.text);
    return old ? 0 : key.length + text.length;
  });
  // What the move will destroy is copied now, since there may be no room half way.
  replaceUnreadable(context, unreadable, 'clear()', () => requireRoom(storage, sizes, freed));

  writes.forEach(([key, text], moved) => {
    try {
      storage.setItem(key, text);
    } catch {
      // There is no room for both copies. If shrinking the array does not help, this throws.
      writeAll(storage, [arrayAfter(moved)[0]]);
      storage.setItem(key, text);
    }
  });
  writeAll(storage, [lastWrite]);
}

/** The write that edits an array, or removes it once empty, and the text that it would destroy. */
export function planArray<T>(
  { prefix, key, decoder }: CollectionContext<T>,
  array: StoredArray<T>,
  changes: RowChanges<T>,
  mode: WriteMode = 'merge',
): [write: Write, unreadable: string[]] {
  const [rows, unreadable] = editArray(array, changes, mode, decoder);
  return [[prefix + key, rows.length ? arrayText(rows, decoder) : null], unreadable];
}

/** Throws unless the whole move fits: one that stopped half way would use up the room left. */
function requireRoom(storage: Storage, recordSizes: readonly number[], freed: number): void {
  const growth = recordSizes.reduce((a, b) => a + b, -freed);
  // One row at a time is stored twice.
  const largest = recordSizes.reduce((a, b) => Math.max(a, b), 0);
  const room = growth + largest - PROBE_KEY.length;
  if (room > 0) storage.setItem(PROBE_KEY, ' '.repeat(room));
  storage.removeItem(PROBE_KEY);
}
