import { editedText } from '../../entities/array/edit-array';
import { LoadedRow } from '../../entities/rows/entity-row';
import { Transaction } from '../database/backend';
import { Head, NO_HEAD, withCommit } from './head';
import { Page, readablePage, ReadablePage, rowsOfPage } from './page';
import { PagePlan, splitLongPages } from './plan-pages';
import { KnownPages, PageUpdate } from './read-pages';

/** Stores the plan's pages anew, and a copy of anything unreadable that it destroys. */
export function rewritePages<T>(
  transaction: Transaction,
  known: KnownPages<T>,
  plan: PagePlan<T>,
  stamp: string,
): PageUpdate<T> {
  const { keys, decoder, pages, head } = known;
  // Each write takes along one page whose text still holds removed rows.
  const stale = [...pages.irregular].find(([, page]) => page.state === 'readable' && page.kept);
  if (stale) {
    const [number, page] = stale;
    if (!plan.rows.has(number)) plan.rows.set(number, rowsOfPage(page));
  }
  splitLongPages(plan, pages, decoder);

  const unreadable = 'damaged' in head ? [...plan.unreadable, head.damaged] : plan.unreadable;
  unreadable.forEach((value, index) => transaction.put(keys.copy(stamp, index), value));

  const changes = new Map<number, Page<T> | undefined>();
  for (const [number, rows] of plan.rows) {
    if (pages.irregular.has(number)) transaction.delete(keys.keptRows(number));
    if (rows.length > 0) {
      const text = editedText(rows, decoder);
      transaction.put(keys.page(number), text);
      changes.set(number, readablePage(rows, text));
    } else {
      transaction.delete(keys.page(number));
      changes.set(number, undefined);
    }
  }
  const isEmpty = changes.size >= pages.byNumber.size && onlyDeletes(plan);
  const newHead = isEmpty ? NO_HEAD : withCommit(head, { stamp, pages: [...changes.keys()] });
  return { head: writeHead(transaction, known, newHead), changes };
}

/** Stores a removal on full storage: a page's text stays, with a list of the rows that it keeps. */
export function markRemovals<T>(
  transaction: Transaction,
  known: KnownPages<T>,
  plan: PagePlan<T>,
  stamp: string,
): PageUpdate<T> {
  const { keys, pages, head } = known;
  const changes = new Map<number, Page<T> | undefined>();
  for (const [number, rows] of plan.rows) {
    const page = pages.byNumber.get(number);
    if (rows.length > 0 && page?.state === 'readable') {
      const kept = positionsOf(rows, page);
      transaction.put(keys.keptRows(number), JSON.stringify(kept));
      changes.set(number, readablePage(rows, page.text, kept));
    } else {
      transaction.deleteAll(keys.page(number));
      changes.set(number, undefined);
    }
  }
  // A transaction that only deletes needs no room at all. Without a head, tabs read every page.
  const commit = { stamp, pages: [...changes.keys()] };
  const shortHead = { commits: head.commits.slice(-1) };
  const newHead = onlyDeletes(plan) ? NO_HEAD : withCommit(shortHead, commit);
  return { head: writeHead(transaction, known, newHead), changes };
}

function onlyDeletes<T>(plan: PagePlan<T>): boolean {
  return [...plan.rows.values()].every((rows) => rows.length === 0);
}

function writeHead<T>(transaction: Transaction, { keys }: KnownPages<T>, head: Head): Head {
  if (head === NO_HEAD) transaction.delete(keys.head);
  else transaction.put(keys.head, JSON.stringify(head.commits));
  return head;
}

/** Where some of a page's rows are in its stored text. */
function positionsOf<T>(rows: readonly LoadedRow<T>[], page: ReadablePage<T>): number[] {
  return rows.map((row) => page.rows.indexOf(row)).map((index) => page.kept?.[index] ?? index);
}
