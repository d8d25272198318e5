import { UnusableText } from '../../decoding/decoder';
import { headerOfRow, headerOfRows, sharedHeader, wrap } from '../../decoding/envelope';
import { RowData } from '../../decoding/row';
import { EntityDecoder } from '../rows/entity-decoder';
import { EntityRow, hideRow, LoadedRow } from '../rows/entity-row';

/** What is stored under the key of an array. */
export type StoredArray<T> = ReadableArray<T> | UnusableArray;

export interface ReadableArray<T> {
  readonly state: 'readable';
  /** Null if the key is not there. */
  text: string | null;
  /** Every row, the hidden ones too. */
  readonly rows: readonly LoadedRow<T>[];
}

export interface UnusableArray extends UnusableText {
  text: string;
}

export interface DecodedArray<T> {
  readonly array: StoredArray<T>;
  /** The valid rows by id, in order. */
  readonly validRows: Map<string, EntityRow<T>>;
}

/** What hand-written code leaves behind when it has nothing to store. */
const TEXTS_FOR_NOTHING = ['', 'null', 'undefined'];

export function rowsOf<T>(array: StoredArray<T>): readonly LoadedRow<T>[] {
  return array.state === 'readable' ? array.rows : [];
}

/** Decodes an array and reports its faults. Of two rows with one id, the earlier is hidden. */
export function readArray<T>(
  text: string | null,
  { decoder, report }: { decoder: EntityDecoder<T>; report(error: unknown): void },
): DecodedArray<T> {
  const validRows = new Map<string, EntityRow<T>>();
  const parsed = parseArray(text, decoder);
  if (parsed.state !== 'readable') {
    report(parsed.fault);
    return { array: parsed, validRows };
  }

  const duplicates = new Map<LoadedRow<T>, LoadedRow<T>>();
  parsed.rows.forEach((row) => {
    if (row.state === 'hidden') {
      report(row.fault);
      return;
    }
    const earlier = validRows.get(row.id);
    if (earlier) {
      const fault = decoder.duplicateFault(row.id);
      report(fault);
      duplicates.set(earlier, hideRow(earlier, earlier.id, fault));
      validRows.delete(row.id);
    }
    validRows.set(row.id, row);
  });
  if (duplicates.size === 0) return { array: parsed, validRows };
  const rows = parsed.rows.map((row) => duplicates.get(row) ?? row);
  return { array: { state: 'readable', text, rows }, validRows };
}

export function arrayText<T>(rows: readonly RowData[], decoder: EntityDecoder<T>): string {
  // This is the text that `JSON.stringify` gives, but unchanged rows are not serialised again.
  const payload =
    decoder.codec === JSON
      ? joinAsArray(rows.map((row) => row.text ?? decoder.textOf(row)))
      : decoder.codec.stringify(rows.map((row) => row.raw));
  return wrap(headerOfRows(rows), payload);
}

function joinAsArray(texts: string[]): string {
  if (texts.length === 0) return '[]';
  // Adding the brackets afterwards would copy the whole text a second time.
  texts[0] = `[${texts[0]}`;
  texts[texts.length - 1] += ']';
  return texts.join();
}

function parseArray<T>(text: string | null, decoder: EntityDecoder<T>): StoredArray<T> {
  if (!text || TEXTS_FOR_NOTHING.includes(text.trim())) {
    return { state: 'readable', text, rows: [] };
  }
  const parsed = decoder.parse(text);
  if (parsed.state !== 'parsed') return { state: parsed.state, fault: parsed.fault, text };

  const { header, raw } = parsed;
  if (Array.isArray(raw)) {
    const shared = sharedHeader(header);
    const rows = raw.map((item, index) => decoder.load(item, shared ?? headerOfRow(header, index)));
    return { state: 'readable', text, rows };
  }
  // A lone entity is a list of one. Anything else is some other program's data.
  const loneRow = decoder.load(raw, headerOfRow(header, 0));
  if (loneRow.id) return { state: 'readable', text, rows: [loneRow] };
  const fault = decoder.fault('corrupt', 'the stored data is not a list');
  return { state: 'corrupt', text, fault };
}
