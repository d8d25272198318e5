import { HttpParams, HttpResponse } from '@angular/common/http';
import { SyncState } from '../../http/log/sync-state';
import { entitiesOf } from '../../http/rows/entities-of';
import { askForQuery, nextPageParams } from '../../http/reads/next-page';
import { StorageError } from '../../storage/storage-error';
import { Page, repeats, rowsOf } from './page';
import { baseParams, firstParams } from './plan-pass';
import { Sync } from './sync';

declare const ngDevMode: unknown;

const PAGE_LIMIT = 100_000;

/** Allows for a change that was stamped before the first answer, and committed after it. */
const OVERLAP = 60_000;

/** One way through the pages, as the option `next` leads it. */
export class Route<T extends object> {
  /** Of the page that is due. */
  params: HttpParams;
  pageNumber: number;
  /** The rows of the pages that it has passed. */
  rowCount: number;
  readonly #sync: Sync<T>;
  readonly #base: HttpParams;
  readonly #askedQueries = new Set<string>();
  #lastPage?: Page<T>;

  constructor(sync: Sync<T>, state: SyncState) {
    this.#sync = sync;
    this.#base = baseParams(sync.params, state);
    this.params = firstParams(sync.params, state);
    this.pageNumber = state.position?.pageNumber ?? 1;
    this.rowCount = state.position ? state.loadedCount : 0;
  }

  /** Moves past a page, and says whether another is due. It throws if `next` leads nowhere. */
  advance(page: Page<T>): boolean {
    const { endpoint, options, rows } = this.#sync;
    const { url } = rows.owner;
    const { decoder } = endpoint.collection.store;
    if (this.#lastPage && repeats(page, this.#lastPage, decoder)) return false;
    this.#lastPage = page;
    this.#askedQueries.add(this.params.toString());
    this.rowCount += page.itemCount;

    const { pageNumber, rowCount } = this;
    const passed = {
      response: page.response,
      rows: entitiesOf(rowsOf(page)),
      pageNumber,
      rowCount,
    };
    const params = nextPageParams(url, this.#base, options.next, passed);
    if (!params) return false;
    if (this.#askedQueries.has(params.toString())) {
      throw new StorageError('invalid', url, `next repeats the request ?${params}`);
    }
    if (pageNumber >= PAGE_LIMIT) {
      throw new StorageError('invalid', url, 'next goes past the limit of 100,000 pages');
    }
    this.params = params;
    this.pageNumber++;
    return true;
  }
}

/** The time from which the next pass has to bring changes. The device's clock may be far off. */
export function sinceOf({ headers }: HttpResponse<unknown>): number | null {
  const date = Date.parse(headers.get('Date') ?? '');
  return Number.isNaN(date) ? null : date - OVERLAP;
}

/** The request for what changes after a pass. It throws `'invalid'` if `changesQuery` fails. */
export function changesAfter<T extends object>(
  { endpoint, options, rows }: Sync<T>,
  since: number | null,
  response: HttpResponse<unknown>,
): SyncState['changes'] {
  const { url } = rows.owner;
  const pass = {
    response,
    // A getter, so that an application that syncs by a token gets no warning.
    get since(): Date | null {
      if (since !== null) return new Date(since);
      if (typeof ngDevMode === 'undefined' || ngDevMode) {
        const advice =
          'changesQuery gets null for since, as the Date header cannot be read. On another ' +
          'origin, have the server send Access-Control-Expose-Headers: Date.';
        endpoint.collection.warnOnce(url, advice);
      }
      return null;
    },
  };
  const given = askForQuery(url, 'changesQuery', () => options.changesQuery?.(pass));
  const query = given?.params.toString();
  return given && query ? { query, isLink: given.isLink } : undefined;
}
