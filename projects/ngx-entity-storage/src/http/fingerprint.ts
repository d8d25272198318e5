import { RowDecoder as Decoder } from '../store/stored-row';
import { StoredRow as Row } from '../store/stored-row';

/** A short text that tells rows from others with different data, whatever their order. */
export function fingerprint<T>(rows: Iterable<Row<T>>, decoder: Decoder<T>): string {
  let sum = 0;
  for (const row of rows) {
    const text = decoder.textOf(row);
    let hash = 0x811c9dc5; // FNV-1a
    for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x1000193);
    sum = (sum + hash) >>> 0;
  }
  return sum.toString(36);
}
