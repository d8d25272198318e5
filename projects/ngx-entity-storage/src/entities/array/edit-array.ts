import { isExpired, storedDataOf } from '../../decoding/row';
import { EntityDecoder } from '../rows/entity-decoder';
import { HiddenEntityRow, isValid, LoadedRow, RowChanges, WriteMode } from '../rows/entity-row';
import { arrayText, rowsOf, StoredArray } from './array-format';

export interface EditedArray<T> {
  /** The rows after the write. */
  readonly rows: LoadedRow<T>[];
  /** The unreadable text that the write would destroy. */
  readonly unreadable: string[];
}

/** Works out what a write makes of an array. It throws `'version'` for a newer application's. */
export function editArray<T>(
  array: StoredArray<T>,
  changes: RowChanges<T>,
  mode: WriteMode,
  decoder: EntityDecoder<T>,
): EditedArray<T> {
  if (array.state === 'newer') throw array.fault;
  const oldRows = rowsOf(array);
  const losesItsPlace = (row: LoadedRow<T>): boolean =>
    isValid(row) && (mode !== 'merge' || isExpired(row));
  // A hidden row goes when its id is written or removed. Otherwise it could show again later.
  const touchedIds = new Set<string | undefined>(changes.keys());
  for (const row of oldRows) {
    if (losesItsPlace(row)) touchedIds.add(row.id);
  }

  const rows: LoadedRow<T>[] = [];
  const droppedRows: HiddenEntityRow[] = [];
  const unplaced = new Map(changes);
  for (const row of oldRows) {
    if (mode !== 'clear' && !touchedIds.has(row.id)) {
      rows.push(row);
    } else if (row.state === 'hidden') {
      droppedRows.push(row);
    } else if (!losesItsPlace(row)) {
      const newRow = unplaced.get(row.id);
      if (newRow) rows.push(newRow);
      unplaced.delete(row.id);
    }
  }
  for (const row of unplaced.values()) {
    if (row) rows.push(row);
  }
  return { rows, unreadable: destroyedTexts(array, droppedRows, decoder) };
}

/** The text for edited rows. Each keeps its stored form, so that a removal never needs room. */
export function editedText<T>(rows: readonly LoadedRow<T>[], decoder: EntityDecoder<T>): string {
  return arrayText(rows.map(storedDataOf), decoder);
}

function destroyedTexts<T>(
  array: StoredArray<T>,
  droppedRows: readonly HiddenEntityRow[],
  decoder: EntityDecoder<T>,
): string[] {
  if (array.state !== 'readable') return [array.text];
  if (array.text === null || droppedRows.length === 0) return [];
  try {
    return [arrayText(droppedRows, decoder)];
  } catch {
    // Firefox parses rows that are too deep for it to write. The whole text holds them too.
    return [array.text];
  }
}
