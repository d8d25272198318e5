import { editArray } from '../../entities/array/edit-array';
import { EntityDecoder } from '../../entities/rows/entity-decoder';
import {
  EntityRow,
  EntityRows,
  isValid,
  LoadedRow,
  RowChanges,
  WriteMode,
} from '../../entities/rows/entity-row';
import { rowsOfPage } from './page';
import { PageSet } from './page-set';
import { lengthOf, PAGE_LENGTH, PAGE_ROWS, paginate } from './paginate';

/** What the writes of one transaction come to. */
export interface NetChanges<T> {
  /** Unless it is `'merge'`, no stored row keeps its place. */
  readonly mode: WriteMode;
  /** Rows that change in their place, and ids that are removed. */
  readonly edits: RowChanges<T>;
  /** Rows for the end of the list. Any stored row with such an id goes. */
  readonly appended: EntityRows<T>;
}

export interface PagePlan<T> {
  /** The new rows of each page that changes. A page with none is deleted. */
  readonly rows: Map<number, readonly LoadedRow<T>[]>;
  /** The unreadable values that the write would destroy. */
  readonly unreadable: unknown[];
}

type EditsByPage<T> = Map<number, Map<string, EntityRow<T> | undefined>>;

/** Works out what changes make of the stored pages. Each page is edited as an array is. */
export function planPages<T>(
  pages: PageSet<T>,
  changes: NetChanges<T>,
  decoder: EntityDecoder<T>,
): PagePlan<T> {
  const plan: PagePlan<T> = { rows: new Map(), unreadable: [] };
  const editsByPage = groupEdits(pages, changes);
  const numbers = changes.mode === 'merge' ? editsByPage.keys() : pages.byNumber.keys();
  for (const number of numbers) {
    const page = pages.byNumber.get(number);
    if (page?.state === 'readable') {
      const edited = editArray(page, editsByPage.get(number) ?? new Map(), changes.mode, decoder);
      plan.rows.set(number, edited.rows);
      plan.unreadable.push(...edited.unreadable);
    } else {
      plan.rows.set(number, []);
      plan.unreadable.push(...Object.values(page?.stored ?? {}));
    }
  }
  appendRows(plan, pages, [...changes.appended.values()], decoder);
  return plan;
}

/** Divides the pages whose rows have grown far beyond what a page is filled to. */
export function splitLongPages<T>(
  plan: PagePlan<T>,
  pages: PageSet<T>,
  decoder: EntityDecoder<T>,
): void {
  for (const [number, rows] of [...plan.rows]) {
    if (lengthOf(rows, decoder) <= 2 * PAGE_LENGTH) continue;
    // Only a page that someone else has added rows to can reach into the next one's numbers.
    const isCrowded = rows.some((_, index) => index > 0 && pages.byNumber.has(number + index));
    if (isCrowded) continue;
    for (const [partNumber, part] of paginate(number, rows, decoder)) {
      plan.rows.set(partNumber, part);
    }
  }
}

function groupEdits<T>(
  pages: PageSet<T>,
  { mode, edits, appended }: NetChanges<T>,
): EditsByPage<T> {
  const editsByPage: EditsByPage<T> = new Map();
  const addEdit = (number: number | undefined, id: string, row?: EntityRow<T>): void => {
    if (number === undefined) return;
    editsByPage.set(number, (editsByPage.get(number) ?? new Map()).set(id, row));
  };
  const isTouched = (id: string): boolean =>
    edits.has(id) || appended.has(id) || (mode !== 'merge' && pages.numberOf(id) !== undefined);

  // A hidden row goes when its id is written or removed, whichever page it is in.
  for (const [number, page] of pages.irregular) {
    for (const row of rowsOfPage(page)) {
      if (!isValid(row) && row.id && isTouched(row.id)) addEdit(number, row.id);
    }
  }
  if (mode === 'merge') {
    for (const id of appended.keys()) addEdit(pages.numberOf(id), id);
    for (const [id, row] of edits) addEdit(pages.numberOf(id), id, row);
  }
  return editsByPage;
}

function appendRows<T>(
  plan: PagePlan<T>,
  pages: PageSet<T>,
  rows: readonly LoadedRow<T>[],
  decoder: EntityDecoder<T>,
): void {
  if (rows.length === 0) return;
  const lastNumber = pages.lastNumber() ?? 0;
  const lastPage = pages.byNumber.get(lastNumber);
  const lastRows = plan.rows.get(lastNumber) ?? rowsOfPage(lastPage);
  const isUsable = !lastPage || lastPage.state === 'readable';
  const hasRoom = paginate(0, [...lastRows, rows[0]], decoder).size === 1;

  const newPages =
    isUsable && hasRoom
      ? paginate(lastNumber, [...lastRows, ...rows], decoder)
      : paginate(lastNumber + Math.max(PAGE_ROWS, lastRows.length), rows, decoder);
  for (const [number, pageRows] of newPages) plan.rows.set(number, pageRows);
}
