import { HttpResponse } from '@angular/common/http';
import { computed, Signal } from '@angular/core';
import { tap } from 'rxjs';
import { CachedHttpService } from '../http/cached-http-service';
import { haveSameItems } from '../http/rows/entities-of';
import { listRead, QueryParams } from '../http/reads/read';
import { AnsweredRead } from '../http/reads/send-read';
import { inContextOf } from './live/in-context';
import { LiveResource } from './live/live-resource';
import { ResourceRequest, Unanswered } from './live/resource-state';
import { BaseResourceOptions, CachedResource, ParamsContext } from './resource-api';
import { ListView, viewOfList } from './rows/list-view';
import { logMeta } from './rows/log-meta';
import { endpointFrom, requestFor } from './rows/service-request';

/** The options of `listResource`. */
export interface ListResourceOptions<T, M> extends BaseResourceOptions {
  /** The query parameters. It is tracked. While it gives undefined, the resource is idle. */
  readonly params?: (context: ParamsContext) => QueryParams | undefined;
  /** Picks what else the page needs from a response, such as a total. It is cached, as JSON. */
  readonly meta?: (response: HttpResponse<unknown>) => M;
  /** Whether an entity belongs in this query. It moves new and edited ones, and answers offline. */
  readonly matches?: (entity: T) => boolean;
  /** False if a query that was never cached must not be answered from other rows, as for pages. */
  readonly searchCache?: boolean;
}

/** What `listResource` gives. */
export interface ListResource<T, M> extends CachedResource<readonly T[]> {
  /** What the option `meta` made of the response that the list came from. */
  readonly meta: Signal<M | undefined>;
}

/**
 * A list or a query as a resource. It shows the cache at once, then the server's answer.
 *
 * @example
 * ```ts
 * readonly page = signal(1);
 * readonly widgets = listResource(inject(WidgetApi), { params: () => ({ page: this.page() }) });
 * ```
 */
export function listResource<T extends object, M = undefined>(
  api: CachedHttpService<T> | (() => CachedHttpService<T>),
  options: ListResourceOptions<T, M> = {},
): ListResource<T, M> {
  const { params = () => ({}), meta } = options;
  const metaByOutcome = new WeakMap<object, M | undefined>();

  const describeRequest = (
    context: ParamsContext,
  ): ResourceRequest<AnsweredRead<T>, readonly T[]> | undefined => {
    const given = params(context);
    if (given === undefined) return undefined;
    const endpoint = endpointFrom(api, 'listResource');
    const read = listRead(endpoint, given);
    const request = requestFor(endpoint, read);

    const keepMeta = (outcome: AnsweredRead<T> | Unanswered): void => {
      const response = outcome.kind === 'answered' && outcome.response;
      if (!meta || !response) return;
      const picked = logMeta(endpoint, read, () => meta(response));
      metaByOutcome.set(outcome, picked);
    };
    return {
      ...request,
      load: (context) => request.load(context).pipe(tap(keepMeta)),
      view: (answered) => viewOfList(endpoint, read, answered, options),
    };
  };

  return inContextOf(listResource, options, () => {
    const resource = new LiveResource(describeRequest, options, haveSameItems);
    const readMeta = (): M | undefined => {
      if (!meta || !resource.hasValue()) return undefined;
      const answered = resource.answered();
      if (answered) return metaByOutcome.get(answered);
      return (resource.view() as ListView<T> | undefined)?.meta as M | undefined;
    };
    return Object.assign(resource, { meta: computed(readMeta) });
  });
}
