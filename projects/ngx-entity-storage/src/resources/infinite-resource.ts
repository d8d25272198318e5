import { computed, effect, Signal, untracked } from '@angular/core';
import { CachedHttpService } from '../http/cached-http-service';
import { haveSameItems } from '../http/rows/entities-of';
import { NextPage } from '../http/reads/next-page';
import { queryRead } from '../http/reads/read';
import { StorageError } from '../storage/storage-error';
import { ListResource, ListResourceOptions } from './list-resource';
import { inContextOf } from './live/in-context';
import { LiveResource } from './live/live-resource';
import { PagesRequest } from './pages/pages-request';
import { ParamsContext } from './resource-api';
import { endpointFrom } from './rows/service-request';

/** The options of `infiniteResource`. */
export interface InfiniteResourceOptions<T, M> extends ListResourceOptions<T, M> {
  /** Finds the page after one that has come. What it gives is laid over `params`. */
  readonly next: NextPage<T>;
}

/** What `infiniteResource` gives. Its `meta` is that of the last page. */
export interface InfiniteResource<T, M> extends ListResource<T, M> {
  /** Whether a page is known to follow those that are shown. */
  readonly hasMore: Signal<boolean>;
  /** True from `loadMore()` until that page has come or failed. */
  readonly loadingMore: Signal<boolean>;
  /** Why the next page could not be had, or undefined. */
  readonly moreError: Signal<unknown>;
  /** Adds the next page, if there is one. During a reload, it waits for that to end. */
  loadMore(): void;
}

/**
 * A list that grows page by page, as one resource. Offline, it goes on through the cached pages.
 *
 * @example
 * ```ts
 * readonly feed = infiniteResource(inject(PostApi), {
 *   params: () => ({ limit: 20 }),
 *   next: ({ rows, rowCount }) => (rows.length === 20 ? { offset: rowCount } : null),
 * });
 * ```
 */
export function infiniteResource<T extends object, M = undefined>(
  api: CachedHttpService<T> | (() => CachedHttpService<T>),
  options: InfiniteResourceOptions<T, M>,
): InfiniteResource<T, M> {
  if (typeof options?.next !== 'function') {
    throw new StorageError('invalid', 'infiniteResource', 'next must be a function');
  }
  const { params = () => ({}), next, meta } = options;

  const describeRequest = (context: ParamsContext): PagesRequest<T> | undefined => {
    const given = params(context);
    if (given === undefined) return undefined;
    const endpoint = endpointFrom(api, 'infiniteResource');
    return new PagesRequest({ endpoint, first: queryRead(endpoint, given), next, meta }, options);
  };

  return inContextOf(infiniteResource, options, () => {
    const resource = new LiveResource(describeRequest, options, haveSameItems);
    const request = resource.request as Signal<PagesRequest<T> | undefined>;
    const lastPage = computed(() => (resource.hasValue() ? request()?.lastPage() : undefined));
    const hasMore = computed(() => !!lastPage()?.next);

    effect((onCleanup) => {
      const pages = request();
      if (!pages?.wantsMore() || resource.isUnderWay()) return;
      const subscription = untracked(() => pages.loadMore());
      onCleanup(() => subscription.unsubscribe());
    });

    return Object.assign(resource, {
      meta: computed(() => lastPage()?.meta as M | undefined),
      hasMore,
      loadingMore: computed(() => !!request()?.wantsMore()),
      moreError: computed(() => request()?.moreError()),
      loadMore: (): void =>
        untracked(() => {
          if (hasMore()) request()?.askForMore();
        }),
    });
  });
}
