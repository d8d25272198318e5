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
  let fault: StorageError;
  try {
    const [{ version, expires }, raw] = decoder.parse(text);
    const row = decoder.load(raw, version as number, expires as number);
    if (!row.fault) return { text, row };
    fault = row.fault;
  } catch (error) {
    fault = error as StorageError;
    if (fault.code === 'version') return { text, fault, newer: true };
  }
  // Hand-written code stores strings without quotes. Text that starts like JSON is damaged JSON.
  const bare = bareText && decoder.codec === JSON && !/^\s*(["[{]|null\s*$)/.test(text);
  const row = bare && fault.code === 'corrupt' && decoder.load(text);
  return row && !row.fault ? { text, row } : { text, fault };
}
