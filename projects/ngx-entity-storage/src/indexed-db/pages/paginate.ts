import { storedDataOf } from '../../decoding/row';
import { EntityDecoder } from '../../entities/rows/entity-decoder';
import { LoadedRow } from '../../entities/rows/entity-row';

/**
 * The characters that a page is filled to. Each write stores a page anew, so it is small. Even at
 * twice this, and two bytes a character, Chromium does not move it to a file that can get lost.
 */
export const PAGE_LENGTH = 12_000;

/** The most rows in a page. */
export const PAGE_ROWS = 128;

export function lengthOf<T>(rows: readonly LoadedRow<T>[], decoder: EntityDecoder<T>): number {
  return rows.reduce((sum, row) => sum + rowLength(row, decoder), 0);
}

/**
 * Divides rows into pages. A page's number is that of the first, plus the rows before it. So there
 * is a free number for each row, however the pages are divided later.
 */
export function paginate<T>(
  firstNumber: number,
  rows: readonly LoadedRow<T>[],
  decoder: EntityDecoder<T>,
): Map<number, LoadedRow<T>[]> {
  const pages = new Map<number, LoadedRow<T>[]>();
  let page: LoadedRow<T>[] = [];
  let pageLength = 0;
  rows.forEach((row, index) => {
    const length = rowLength(row, decoder);
    if (index === 0 || page.length === PAGE_ROWS || pageLength + length > PAGE_LENGTH) {
      page = [];
      pageLength = 0;
      pages.set(firstNumber + index, page);
    }
    page.push(row);
    pageLength += length;
  });
  return pages;
}

function rowLength<T>(row: LoadedRow<T>, decoder: EntityDecoder<T>): number {
  return decoder.textOf(storedDataOf(row)).length;
}
