import { hashOf } from '../../store/hash';
import { RowDecoder, StoredRow } from '../../store/stored-row';

/** A short text that tells rows from others with different data, whatever their order. */
export function fingerprint<T>(rows: Iterable<StoredRow<T>>, decoder: RowDecoder<T>): string {
  let sum = 0;
  for (const row of rows) sum = (sum + hashOf(decoder.textOf(row))) >>> 0;
  return sum.toString(36);
}
