import { HiddenRow, storedDataOf, ValidRow } from '../../decoding/row';
import { StorageError } from '../../storage/storage-error';

/** A row that holds a valid entity. */
export interface EntityRow<T> extends ValidRow<T> {
  /** The entity's id, as text. */
  readonly id: string;
  /** Its place in the list, where that is stored with each entity. In an array it has none. */
  readonly order?: number;
}

/** A row that is kept but not shown. */
export interface HiddenEntityRow extends HiddenRow {
  /** Undefined if it has no valid id. */
  readonly id: string | undefined;
}

export type LoadedRow<T> = EntityRow<T> | HiddenEntityRow;

export type EntityRows<T> = ReadonlyMap<string, EntityRow<T>>;

/** The new row for each id, or undefined to remove it. */
export type RowChanges<T> = ReadonlyMap<string, EntityRow<T> | undefined>;

/** `'replace'` also puts the rows in the order given. `'clear'` also removes unreadable data. */
export type WriteMode = 'merge' | 'replace' | 'clear';

export function entityRow<T>(row: ValidRow<T>, id: string, order?: number): EntityRow<T> {
  // Angular's build turns a spread into a slow loop, and every entity comes this way.
  const { raw, text, version, expires, value, original } = row;
  return { state: 'valid', raw, text, version, expires, value, original, id, order };
}

/** The row for an entity that is used as it was parsed. */
export function plainRow<T>(value: T, id: string, version: number, order?: number): EntityRow<T> {
  // The fields of `entityRow` in the same order, so that the engine sees one kind of object.
  return {
    state: 'valid',
    raw: value,
    text: undefined,
    version,
    expires: undefined,
    value,
    original: undefined,
    id,
    order,
  };
}

/** A copy of a row for another place in the list. The row itself may be in use elsewhere. */
export function withOrder<T>(row: EntityRow<T>, order: number | undefined): EntityRow<T> {
  return entityRow(row, row.id, order);
}

export function hideRow(
  row: ValidRow<unknown> | HiddenRow,
  id: string | undefined,
  fault: StorageError,
): HiddenEntityRow {
  const { raw, text, version, expires } = storedDataOf(row);
  return { state: 'hidden', raw, text, version, expires, fault, id };
}

export function isValid<T>(row: LoadedRow<T>): row is EntityRow<T> {
  return row.state === 'valid';
}

/** Sorts by order, then by id. */
export function byOrder(a: EntityRow<unknown>, b: EntityRow<unknown>): number {
  const difference = (a.order ?? 0) - (b.order ?? 0);
  if (difference !== 0) return difference;
  return a.id < b.id ? -1 : 1;
}

/** Whether a write only takes entities away. Such a write has to work on full storage. */
export function isRemoval(changes: RowChanges<unknown>, mode: WriteMode): boolean {
  if (mode === 'replace') return false;
  return [...changes.values()].every((row) => row === undefined);
}
