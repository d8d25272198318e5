import { Decoder } from '../decoding/decoder';
import { RowHeader } from '../decoding/envelope';
import { ValidRow } from '../decoding/row';
import { StorageError } from '../storage/storage-error';

/** What is stored under the key of a value. */
export type StoredText<T> =
  /** Nothing, text that stands for nothing, or a value that has expired. */
  | { readonly state: 'empty'; readonly text: string | null }
  | { readonly state: 'valid'; readonly text: string; readonly row: ValidRow<T> }
  | { readonly state: 'unreadable'; readonly text: string; readonly fault: StorageError }
  /** A newer version of the application wrote it. */
  | { readonly state: 'newer'; readonly text: string; readonly fault: StorageError };

export const NOTHING_STORED: StoredText<never> = { state: 'empty', text: null };

export interface ValueFormat<T> {
  readonly decoder: Decoder<T>;
  /** Whether text that is not JSON may be taken for a string, as hand-written code stores one. */
  readonly allowsBareText: boolean;
}

/** Text that starts like this is damaged JSON, not a string without its quotes. */
const STARTS_LIKE_JSON = /^\s*(["[{]|null\s*$)/;

export function readValue<T>(text: string | null, format: ValueFormat<T>): StoredText<T> {
  if (!text || text === 'undefined') return { state: 'empty', text };
  const { decoder, allowsBareText } = format;
  const stored = decodeText(text, decoder);

  const isCorrupt = stored.state === 'unreadable' && stored.fault.code === 'corrupt';
  if (isCorrupt && allowsBareText && decoder.codec === JSON && !STARTS_LIKE_JSON.test(text)) {
    const row = decoder.load(text, { version: 1 });
    if (row.state === 'valid') return { state: 'valid', text, row };
  }
  return stored;
}

function decodeText<T>(text: string, decoder: Decoder<T>): StoredText<T> {
  const parsed = decoder.parse(text);
  if (parsed.state !== 'parsed') {
    return { state: parsed.state === 'newer' ? 'newer' : 'unreadable', text, fault: parsed.fault };
  }
  const row = decoder.load(parsed.raw, parsed.header as RowHeader);
  if (row.state === 'hidden') return { state: 'unreadable', text, fault: row.fault };
  return { state: 'valid', text, row };
}
