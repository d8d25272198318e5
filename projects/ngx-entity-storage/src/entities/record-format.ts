import { wrap } from '../decoding/envelope';
import { Row } from '../decoding/row';
import { StorageError } from '../storage/storage-error';
import { EntityDecoder } from './entity-decoder';

/** What is stored under the key of one entity. */
export interface StoredRecord<T> {
  readonly text: string;
  readonly row: Row<T>;
  /** Whether a newer version of the application wrote it. */
  readonly newer?: boolean;
}

/** The highest order that this page has seen or given out. */
let lastOrder = 0;

/** A place after all known ones. It follows the clock, so tabs agree without a shared counter. */
export function nextOrder(): number {
  return (lastOrder = Math.max(Date.now() * 1000, lastOrder + 1));
}

export function byOrder(a: Row<unknown>, b: Row<unknown>): number {
  return (a.order ?? 0) - (b.order ?? 0) || ((a.id ?? '') < (b.id ?? '') ? -1 : 1);
}

export function recordText<T>(row: Row<T>, decoder: EntityDecoder<T>): string {
  return wrap(row, decoder.textOf(row));
}

export function readRecord<T>(text: string, decoder: EntityDecoder<T>): StoredRecord<T> {
  try {
    const [{ version, expires, order = 0 }, raw] = decoder.parse(text);
    const row = decoder.load(raw, version as number, expires as number);
    // Counting on from a damaged order must not leave the safe integers.
    row.order = typeof order === 'number' && order < 2 ** 52 ? order : 0;
    lastOrder = Math.max(lastOrder, row.order);
    return { text, row };
  } catch (error) {
    const fault = error as StorageError;
    return { text, row: { raw: null, version: 1, fault }, newer: fault.code === 'version' };
  }
}
