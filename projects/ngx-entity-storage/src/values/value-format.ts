import { Decoder } from '../decoding/decoder';
import { Row } from '../decoding/row';
import { StorageError } from '../storage/storage-error';

/** What is stored under the key of a value. */
export interface StoredText<T> {
  readonly text: string | null;
  /** The value, if there is a readable one. */
  readonly row?: Row<T>;
  readonly fault?: StorageError;
  /** Whether a newer version of the application wrote it. */
  readonly newer?: boolean;
}

/** @param bareText Whether text that is not JSON may be taken for a string. */
export function readValue<T>(
  text: string | null,
  decoder: Decoder<T>,
  bareText: boolean,
): StoredText<T> {
  if (!text || text === 'undefined') return { text };
  let row: Row<T>;
  try {
    const [{ version, expires }, raw] = decoder.parse(text);
    row = decoder.load(raw, version as number, expires as number);
  } catch (error) {
    const fault = error as StorageError;
    // Hand-written code stores strings without quotes. Text that starts like JSON is damaged JSON.
    if (!bareText || /^\s*["[{]/.test(text))
      return { text, fault, newer: fault.code === 'version' };
    row = decoder.load(text);
  }
  return row.fault ? { text, fault: row.fault } : { text, row };
}
