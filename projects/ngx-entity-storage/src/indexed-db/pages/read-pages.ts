import { EntityDecoder } from '../../entities/rows/entity-decoder';
import { KeyValue, Transaction } from '../database/backend';
import { isWholeNumber } from '../database/stored-list';
import { CollectionKeys } from './collection-keys';
import { Head, pagesChangedSince, readHead } from './head';
import { Page, PageChanges, readPage, StoredPage } from './page';
import { PageSet } from './page-set';

/** What a tab knows of one collection in one namespace. */
export interface KnownPages<T> {
  readonly keys: CollectionKeys;
  readonly decoder: EntityDecoder<T>;
  readonly pages: PageSet<T>;
  head: Head;
}

/** The step from the pages that a tab knows to those that are stored. */
export interface PageUpdate<T> {
  readonly head: Head;
  readonly changes: PageChanges<T>;
}

/** Reads the pages that differ from the known ones. */
export async function readChangedPages<T>(
  transaction: Transaction,
  known: KnownPages<T>,
): Promise<PageUpdate<T>> {
  const { keys, decoder, pages } = known;
  const head = readHead(await transaction.get(keys.head));
  const changed = pagesChangedSince(known.head, head);
  const changes = new Map<number, Page<T> | undefined>();
  // A page that is not found again has been deleted.
  for (const number of changed === 'all' ? pages.byNumber.keys() : changed) {
    changes.set(number, undefined);
  }

  const starts = changed === 'all' ? [keys.pages] : changed.map((number) => keys.page(number));
  const values = await Promise.all(starts.map((start) => transaction.getAll(start)));
  for (const [number, stored] of groupByPage(values.flat(), keys)) {
    changes.set(number, readPage(stored, decoder));
  }
  return { head, changes };
}

function groupByPage(values: readonly KeyValue[], keys: CollectionKeys): Map<number, StoredPage> {
  const pages = new Map<number, StoredPage>();
  for (const { key, value } of values) {
    const [number, part] = key.slice(keys.pages.length);
    if (!isWholeNumber(number)) continue;
    const page = pages.get(number) ?? {};
    if (part === undefined) page.text = value;
    else if (part === 'kept') page.kept = value;
    pages.set(number, page);
  }
  return pages;
}
