import { RowHeader, wrap } from '../../decoding/envelope';
import { StorageError } from '../../storage/storage-error';
import { EntityDecoder } from '../rows/entity-decoder';
import { EntityRow } from '../rows/entity-row';

/** What is stored under the key of one entity. */
export type StoredRecord<T> = ValidRecord<T> | UnusableRecord;

export interface ValidRecord<T> {
  readonly state: 'valid';
  readonly text: string;
  readonly row: EntityRow<T>;
}

export interface UnusableRecord {
  /** `'newer'` if a newer version of the application wrote it. */
  readonly state: 'unreadable' | 'newer';
  readonly text: string;
  readonly fault: StorageError;
}

/** Counting on from a damaged order must not leave the safe integers. */
const ORDER_LIMIT = 2 ** 52;

/** The highest order that this page has seen or given out. */
let highestOrder = 0;

/** A place after all known ones. It follows the clock, so tabs agree without a shared counter. */
export function nextOrder(): number {
  highestOrder = Math.max(Date.now() * 1000, highestOrder + 1);
  return highestOrder;
}

export function recordOf<T>(row: EntityRow<T>, decoder: EntityDecoder<T>): ValidRecord<T> {
  return { state: 'valid', text: wrap(row, decoder.textOf(row)), row };
}

export function readRecord<T>(text: string, decoder: EntityDecoder<T>): StoredRecord<T> {
  const parsed = decoder.parse(text);
  if (parsed.state !== 'parsed') {
    return { state: parsed.state === 'newer' ? 'newer' : 'unreadable', text, fault: parsed.fault };
  }
  const { version, expires, order: storedOrder } = parsed.header as RowHeader;
  const order = typeof storedOrder === 'number' && storedOrder < ORDER_LIMIT ? storedOrder : 0;
  highestOrder = Math.max(highestOrder, order);

  const row = decoder.load(parsed.raw, { version, expires, order });
  if (row.state === 'hidden') return { state: 'unreadable', text, fault: row.fault };
  return { state: 'valid', text, row };
}
