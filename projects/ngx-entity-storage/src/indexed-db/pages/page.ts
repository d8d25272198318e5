import { UnusableText } from '../../decoding/decoder';
import { readArray } from '../../entities/array/array-format';
import { EntityDecoder } from '../../entities/rows/entity-decoder';
import { isValid, LoadedRow } from '../../entities/rows/entity-row';
import { StorageError } from '../../storage/storage-error';
import { isWholeNumber, parseList } from '../database/stored-list';

/** A run of a collection's rows, stored as one value in the format of the array layout. */
export type Page<T> = ReadablePage<T> | UnusablePage;

export interface ReadablePage<T> {
  readonly state: 'readable';
  /** Every row, the hidden ones too. */
  readonly rows: readonly LoadedRow<T>[];
  /** The stored text while a row is hidden, which may have to be copied. Otherwise it is empty. */
  readonly text: string;
  /** Where each row is in the stored text, if that still holds rows that have been removed. */
  readonly kept?: readonly number[];
}

export interface UnusablePage extends UnusableText {
  readonly stored: StoredPage;
}

/** A page's values as the database gives them. */
export interface StoredPage {
  text?: unknown;
  kept?: unknown;
}

/** The new page for each number, or undefined where there is none any more. */
export type PageChanges<T> = ReadonlyMap<number, Page<T> | undefined>;

export function readablePage<T>(
  rows: readonly LoadedRow<T>[],
  text: string,
  kept?: readonly number[],
): ReadablePage<T> {
  return { state: 'readable', rows, text: rows.every(isValid) ? '' : text, kept };
}

export function readPage<T>(stored: StoredPage, decoder: EntityDecoder<T>): Page<T> {
  const damaged = (problem: string): UnusablePage => {
    return { state: 'corrupt', fault: decoder.fault('corrupt', problem), stored };
  };
  const { text } = stored;
  if (typeof text !== 'string') return damaged('a stored page is lost, or is not text');

  // The faults are reported from the page, which leaves out rows that have been removed.
  const { array } = readArray(text, { decoder, report: () => undefined });
  if (array.state !== 'readable') return { state: array.state, fault: array.fault, stored };
  if (array.rows.length === 0) return damaged('a stored page is empty');
  if (stored.kept === undefined) return readablePage(array.rows, text);

  const kept = parseList(stored.kept, isWholeNumber);
  if (!kept || !arePositionsIn(array.rows, kept)) {
    return damaged('the list of the rows that a page keeps cannot be read');
  }
  const keptRows = kept.map((position) => array.rows[position]);
  return readablePage(keptRows, text, kept);
}

export function rowsOfPage<T>(page: Page<T> | undefined): readonly LoadedRow<T>[] {
  return page?.state === 'readable' ? page.rows : [];
}

export function faultsOf(page: Page<unknown>): StorageError[] {
  if (page.state !== 'readable') return [page.fault];
  return page.rows.filter((row) => row.state === 'hidden').map((row) => row.fault);
}

function arePositionsIn(rows: readonly unknown[], positions: readonly number[]): boolean {
  const isAscending = positions.every((position, index) => position > (positions[index - 1] ?? -1));
  return positions.length > 0 && isAscending && positions[positions.length - 1] < rows.length;
}
