import { replaceUnreadable } from '../decoding/set-aside';
import { PROBE_KEY } from '../storage/keys';
import { writeAll } from '../storage/write-all';
import { arrayText, editArray, StoredArray } from './array-format';
import { EntityRow } from './entity-decoder';
import { CollectionContext } from './layout';
import { recordText, StoredRecord } from './record-format';

/**
 * Moves the readable rows of an array into records. A row leaves the array only after its record
 * is stored, and the array wins while it has the row, so the move can stop after any call.
 */
export function moveToRecords<T>(
  context: CollectionContext<T>,
  array: StoredArray<T>,
  records: ReadonlyMap<string, StoredRecord<T>>,
  keyOf: (id: string) => string,
): void {
  const { storage, decoder } = context;
  // From the end, so that the rows that are left keep their index, which is their order.
  const moves = (array.rows.filter((row) => !row.fault) as EntityRow<T>[])
    .reverse()
    .map((row) => ({ id: row.id, key: keyOf(row.id), text: recordText(row, decoder) }));

  // A move that could not finish would only use up the room that is left.
  const sizes = moves.map(({ key, text }) => (records.has(key) ? 0 : key.length + text.length));
  const freed = (array.text?.length ?? 0) - arrayText(rowsLeft(moves), decoder).length;
  const largest = sizes.reduce((a, b) => Math.max(a, b), 0);
  const room = sizes.reduce((a, b) => a + b, 0) - freed + largest - PROBE_KEY.length;
  if (room > 0) storage.setItem(PROBE_KEY, ' '.repeat(room));
  storage.removeItem(PROBE_KEY);

  moves.forEach(({ key, text }, index) => {
    const old = records.get(key);
    const write = (): void =>
      replaceUnreadable(context, old?.row.fault ? [old.text] : [], 'clear()', () =>
        storage.setItem(key, text),
      );
    try {
      write();
    } catch {
      // There is no room for both copies. If shrinking the array does not help, this throws.
      shrinkArray(moves.slice(0, index));
      write();
    }
  });
  shrinkArray(moves);

  function edit(moved: readonly { id: string }[]): ReturnType<typeof editArray<T>> {
    return editArray(array, new Map(moved.map(({ id }) => [id, undefined])), 'merge', decoder);
  }

  function rowsLeft(moved: readonly { id: string }[]): StoredArray<T>['rows'] {
    return edit(moved)[0];
  }

  function shrinkArray(moved: readonly { id: string }[]): void {
    const [rows, duplicates] = edit(moved);
    const text = rows.length ? arrayText(rows, decoder) : null;
    replaceUnreadable(context, duplicates, 'clear()', () =>
      writeAll(storage, [[context.prefix + context.key, text]]),
    );
  }
}
