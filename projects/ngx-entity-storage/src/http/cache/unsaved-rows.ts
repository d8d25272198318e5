import { RowSnapshot } from '../../store/row-snapshot';
import { RowDecoder, RowsById, StoredRow } from '../../store/stored-row';
import { isSameRow } from './requests-in-flight';

/** Answers that the store had no room for, and that are shown from memory. */
export interface UnsavedRows<T> {
  /** What the store would hold. */
  readonly rows: RowSnapshot<T>;
  /** What it did hold at the time. */
  readonly stored: RowsById<T>;
}

/** Lays the unsaved answers over the store, except where the store has changed since. */
export function withUnsaved<T>(
  stored: RowsById<T>,
  unsaved: UnsavedRows<T> | undefined,
  decoder: RowDecoder<T>,
): RowsById<T> {
  if (!unsaved) return stored;
  const laterChanges = new Map<string, StoredRow<T> | undefined>();
  for (const id of [...stored.keys(), ...unsaved.stored.keys()]) {
    const row = stored.get(id);
    if (!isSameRow(decoder, row, unsaved.stored.get(id))) laterChanges.set(id, row);
  }
  return unsaved.rows.with(laterChanges);
}
