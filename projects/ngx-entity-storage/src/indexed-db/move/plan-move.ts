import { storedDataOf } from '../../decoding/row';
import { EntityDecoder } from '../../entities/rows/entity-decoder';
import { EntityRow, EntityRows, withOrder } from '../../entities/rows/entity-row';
import { hashOf } from '../../store/hash';

export interface MovePlan<T> {
  /** The rows to store. */
  readonly rows: Map<string, EntityRow<T>>;
  /** Rows whose entity has been written or removed in IndexedDB, which wins. */
  readonly conflicts: EntityRow<T>[];
  /** The fingerprints of all rows that have ever been moved, these included. */
  readonly moved: string[];
}

/**
 * Works out which rows of local storage are new to the database. A row can be there although it
 * was moved before: the tab closed before it was removed, or a crash brought it back. It must then
 * undo no later write. An old tab may also have added it anew, which looks the same, so it is a
 * conflict and is not dropped.
 */
export function planMove<T>(
  localRows: readonly EntityRow<T>[],
  stored: EntityRows<T>,
  movedBefore: readonly string[],
  decoder: EntityDecoder<T>,
): MovePlan<T> {
  const moved = new Set(movedBefore);
  const rows = new Map<string, EntityRow<T>>();
  const conflicts: EntityRow<T>[] = [];
  const wasMoved = (row: EntityRow<T>): boolean =>
    fingerprintsOf(row, decoder).some((fingerprint) => moved.has(fingerprint));

  for (const row of localRows) {
    const storedRow = stored.get(row.id);
    const mayReplaceStored = !storedRow || wasMoved(storedRow);
    const isStored = storedRow !== undefined && decoder.isSame(row, storedRow);
    if (mayReplaceStored && !wasMoved(row)) rows.set(row.id, withOrder(row, undefined));
    else if (!isStored) conflicts.push(row);
    for (const fingerprint of fingerprintsOf(row, decoder)) moved.add(fingerprint);
  }
  return { rows, conflicts, moved: [...moved] };
}

/** One for the row as it is stored, and one for the row as it is after its migrations. */
function fingerprintsOf<T>(row: EntityRow<T>, decoder: EntityDecoder<T>): string[] {
  const forms = new Set([storedDataOf(row), row]);
  const idHash = hashOf(row.id).toString(36);
  return [...forms].map((form) => `${idHash}.${hashOf(decoder.textOf(form)).toString(36)}`);
}
