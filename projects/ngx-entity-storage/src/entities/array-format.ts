import { wrap } from '../decoding/envelope';
import { isExpired, Row } from '../decoding/row';
import { StorageError } from '../storage/storage-error';
import { EntityDecoder, EntityRow } from './entity-decoder';
import { CollectionContext, RowChanges, WriteMode } from './layout';

/** What is stored under the key of an array. */
export interface StoredArray<T> {
  text: string | null;
  /** Every row, the hidden ones too. */
  readonly rows: readonly Row<T>[];
  /** Why the text as a whole cannot be used. */
  readonly fault?: StorageError;
}

/** What hand-written code leaves behind when it has nothing to store. */
const NOTHING = /^(null|undefined|)$/;

/** Decodes an array and reports its faults. It also gives the readable rows by id. */
export function readArray<T>(
  text: string | null,
  { decoder, report }: CollectionContext<T>,
): [StoredArray<T>, Map<string, EntityRow<T>>] {
  const readable = new Map<string, EntityRow<T>>();
  let rows: Row<T>[];
  try {
    rows = !text || NOTHING.test(text.trim()) ? [] : parseRows(text, decoder);
  } catch (fault) {
    report(fault);
    return [{ text, rows: [], fault: fault as StorageError }, readable];
  }
  for (const row of rows as EntityRow<T>[]) {
    const earlier = !row.fault && readable.get(row.id);
    if (earlier) {
      report((earlier.fault = decoder.fault('corrupt', `the id ${row.id} is stored twice`)));
      readable.delete(row.id);
    }
    if (row.fault) report(row.fault);
    else readable.set(row.id, row);
  }
  return [{ text, rows }, readable];
}

/** The rows after a write, and the unreadable text that the write would destroy. */
export function editArray<T>(
  array: StoredArray<T>,
  changes: RowChanges<T>,
  mode: WriteMode,
  decoder: EntityDecoder<T>,
): [rows: Row<T>[], unreadable: string[]] {
  if (array.fault?.code === 'version') throw array.fault;
  const leaves = (row: Row<T>): boolean => !row.fault && (mode !== 'merge' || isExpired(row));
  // A hidden row goes when its id is written or removed. Otherwise it could show again later.
  const touched = new Set([...changes.keys(), ...array.rows.filter(leaves).map((row) => row.id)]);
  const unplaced = new Map(changes);
  const rows: Row<T>[] = [];
  const dropped: Row<T>[] = [];
  for (const row of array.rows) {
    const change = unplaced.get(row.id as string);
    if (mode !== 'clear' && !touched.has(row.id)) rows.push(row);
    else if (row.fault) dropped.push(row);
    else if (change && !leaves(row)) {
      rows.push(change);
      unplaced.delete(change.id);
    }
  }
  for (const row of unplaced.values()) if (row) rows.push(row);
  try {
    if (!array.fault) return [rows, dropped.length ? [arrayText(dropped, decoder)] : []];
  } catch {
    // Firefox parses rows that are too deep for it to write. The whole text holds them too.
  }
  return [rows, [array.text as string]];
}

/** The stored text for rows. Each keeps its stored form, so that a removal never needs room. */
export function arrayText<T>(current: readonly Row<T>[], decoder: EntityDecoder<T>): string {
  const rows = current.map((row) => row.original ?? row);
  const shared = <V>(values: V[]): V | V[] =>
    values.every((value) => value === values[0]) ? values[0] : values;
  const header = {
    version: shared(rows.map((row) => row.version)),
    expires: shared(rows.map((row) => row.expires)),
  };
  // This is the text that `JSON.stringify` gives, but unchanged rows are not serialised again.
  const payload =
    decoder.codec === JSON
      ? `[${rows.map((row) => decoder.textOf(row)).join()}]`
      : decoder.codec.stringify(rows.map((row) => row.raw));
  return wrap(header, payload);
}

function parseRows<T>(text: string, decoder: EntityDecoder<T>): Row<T>[] {
  const [{ version, expires }, data] = decoder.parse(text);
  const at = <V>(field: V | V[], index: number): V | undefined =>
    (Array.isArray(field) ? field[index] : field) ?? undefined;
  const rows = (Array.isArray(data) ? data : [data]).map((raw, index) =>
    decoder.load(raw, at(version, index), at(expires, index)),
  );
  // A lone entity is a list of one. Anything else is some other program's data.
  if (Array.isArray(data) || rows[0].id) return rows;
  throw decoder.fault('corrupt', 'the stored data is not a list');
}
