import { computed, signal, untracked } from '@angular/core';
import { EMPTY, expand, filter, map, Observable, Subscription, tap } from 'rxjs';
import { entitiesOf } from '../../http/rows/entities-of';
import { QueryRead } from '../../http/reads/read';
import { followRead, readThrough } from '../../http/reads/reader';
import { AnsweredRead, ReadOutcome } from '../../http/reads/send-read';
import { outageError } from '../live/outage-error';
import {
  isAnswered,
  LoadContext,
  ResourceRequest,
  toError,
  Unanswered,
} from '../live/resource-state';
import { ListView } from '../rows/list-view';
import { applyMatches, MatchOptions, searchCache } from '../rows/matches';
import { identityOf } from '../rows/service-request';
import { answeredPage, cachedPage, Page, PagedList, rowsOfPages } from './page';

/** The pages that one load has brought so far. */
export interface LoadedPages<T> {
  readonly kind: 'answered' | 'local';
  readonly pages: readonly Page<T>[];
}

/** What an infinite list shows for one set of parameters. */
export class PagesRequest<T extends object> implements ResourceRequest<
  LoadedPages<T>,
  readonly T[]
> {
  readonly identity: readonly unknown[];
  readonly url: string;
  /** True from `askForMore()` until that page has come or failed. */
  readonly wantsMore = signal(false);
  readonly moreError = signal<unknown>(undefined);
  readonly #list: PagedList<T>;
  readonly #options: MatchOptions<T>;
  readonly #loaded = signal<readonly Page<T>[] | undefined>(undefined);

  readonly #pages = computed(() => {
    const pages = this.#loaded() ?? [cachedPage(this.#list.endpoint, this.#list.first)];
    return pages.filter((page) => !!page);
  });

  readonly lastPage = computed(() => this.#pages().at(-1));

  constructor(list: PagedList<T>, options: MatchOptions<T>) {
    this.#list = list;
    // With no parameters, every row belongs in the list.
    const takesAllRows = !list.first.query && !options.matches;
    this.#options = takesAllRows ? { matches: () => true, searchCache: false } : options;
    ({ identity: this.identity, url: this.url } = identityOf(list.endpoint, list.first));
  }

  /** Asks for as many pages as are shown, one after another, and shows them after the last. */
  load({ isBackground }: LoadContext<unknown>): Observable<LoadedPages<T> | Unanswered> {
    type Step = LoadedPages<T> | Unanswered;
    const { endpoint, first } = this.#list;
    const count = this.#loaded()?.length ?? 1;
    const ask = (read: QueryRead, earlier: readonly Page<T>[]): Observable<Step> =>
      followRead(endpoint, read, { isBackground, isPage: true }).pipe(
        map((outcome) => (isAnswered(outcome) ? this.#add(earlier, read, outcome) : outcome)),
      );
    const nextOf = (step: Step): QueryRead | undefined =>
      isAnswered(step) && step.pages.length < count ? step.pages.at(-1)?.next : undefined;

    return ask(first, []).pipe(
      expand((step) => {
        const next = nextOf(step);
        return next && isAnswered(step) ? ask(next, step.pages) : EMPTY;
      }),
      filter((step) => !nextOf(step)),
      tap((step) => {
        if (isAnswered(step)) this.#show(step.pages);
      }),
    );
  }

  askForMore(): void {
    this.wantsMore.set(true);
    this.moreError.set(undefined);
  }

  /** Adds the next page: the server's, or in an outage the cached one. */
  loadMore(): Subscription {
    const { endpoint } = this.#list;
    const pages = this.#pages();
    const read = pages.at(-1)?.next;
    const withPage = (read: QueryRead, outcome: ReadOutcome<T>): readonly Page<T>[] => {
      if (isAnswered(outcome)) return this.#add(pages, read, outcome).pages;
      const cached = untracked(() => cachedPage(endpoint, read));
      if (!cached) throw outageError(endpoint.collection.network, this.url, outcome.error);
      return [...pages, cached];
    };
    // A reload may have found that there is no more.
    const longer = read
      ? readThrough(endpoint, () => read, { isPage: true }).pipe(
          map((outcome) => withPage(read, outcome)),
        )
      : EMPTY;

    return longer.subscribe({
      next: (pages) => this.#show(pages),
      error: (error: unknown) => {
        this.moreError.set(toError(error));
        this.wantsMore.set(false);
      },
      complete: () => this.wantsMore.set(false),
    });
  }

  view(): ListView<T> | undefined {
    const { endpoint } = this.#list;
    const pages = this.#pages();
    if (pages.length === 0) return searchCache(endpoint, this.#options);

    const answer = { ...pages[0], rows: rowsOfPages(endpoint, pages) };
    const { kept, joined } = applyMatches(endpoint, answer, this.#options.matches);
    return {
      value: entitiesOf([...joined.reverse(), ...kept]),
      fetchedAt: Math.min(...pages.map(({ fetchedAt }) => fetchedAt)),
      meta: this.lastPage()?.meta,
      isPartlyCached: pages.some(({ isCached }) => isCached),
    };
  }

  isOutdated(): boolean {
    const missesWrites = this.#pages().some((page) => page.missesWrites);
    return missesWrites && !this.#list.endpoint.queue?.hasWaitingWrites();
  }

  #add(earlier: readonly Page<T>[], read: QueryRead, outcome: AnsweredRead<T>): LoadedPages<T> {
    const page = untracked(() => answeredPage(this.#list, read, outcome, earlier));
    return { kind: outcome.kind, pages: [...earlier, page] };
  }

  #show(pages: readonly Page<T>[]): void {
    this.#loaded.set(pages);
    this.moreError.set(pages.at(-1)?.nextError);
  }
}
