import { HttpResponse } from '@angular/common/http';
import { computed, Signal, untracked } from '@angular/core';
import { map } from 'rxjs';
import { CachedHttpService } from '../http/cached-http-service';
import { Endpoint, ownerOf } from '../http/endpoint';
import { assertJson, copyAsJson } from '../http/json';
import { withReadChanged } from '../http/log/edit-log';
import { haveSameItems } from '../http/reads/entities-of';
import { listRead, QueryParams, Read } from '../http/reads/read';
import { AnsweredRead } from '../http/reads/send-read';
import { messageOf, StorageError } from '../storage/storage-error';
import { ListView, viewOfList } from './rows/list-view';
import { inContextOf } from './live/in-context';
import { LiveResource } from './live/live-resource';
import { BaseResourceOptions, CachedResource, ParamsContext } from './resource-api';
import { ResourceRequest, Unanswered } from './live/resource-state';
import { endpointFrom, requestFor } from './rows/service-request';

/** The options of `listResource`. */
export interface ListResourceOptions<T, M> extends BaseResourceOptions {
  /** The query parameters. It is tracked. While it gives undefined, the resource is idle. */
  readonly params?: (context: ParamsContext) => QueryParams | undefined;
  /** Picks what else the page needs from a response, such as a total. It is cached, as JSON. */
  readonly meta?: (response: HttpResponse<unknown>) => M;
  /** Whether an entity belongs in this query. It lets new entities in, and answers offline. */
  readonly matches?: (entity: T) => boolean;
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
  const { params = () => ({}), meta, matches } = options;
  const metaByOutcome = new WeakMap<object, M | undefined>();

  const describeRequest = (
    context: ParamsContext,
  ): ResourceRequest<AnsweredRead<T>, readonly T[]> | undefined => {
    const given = params(context);
    if (given === undefined) return undefined;
    const endpoint = endpointFrom(api, 'listResource');
    const read = listRead(endpoint, given);
    const request = requestFor(endpoint, read);

    const keepMeta = (outcome: AnsweredRead<T> | Unanswered): typeof outcome => {
      const response = outcome.kind === 'answered' ? outcome.response : undefined;
      if (meta && response)
        metaByOutcome.set(
          outcome,
          logMeta(endpoint, read, () => meta(response)),
        );
      return outcome;
    };
    return {
      ...request,
      load: (context) => request.load(context).pipe(map(keepMeta)),
      view: (answered) => viewOfList(endpoint, read, answered, matches),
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

/** Stores a response's meta with its read. A fault in it does not cost the list. */
function logMeta<T extends object, M>(
  endpoint: Endpoint<T>,
  read: Read,
  pickMeta: () => M,
): M | undefined {
  return untracked(() => {
    const { collection } = endpoint;
    const { url } = ownerOf(endpoint);
    let meta: M | undefined;
    try {
      meta = pickMeta();
      if (meta !== undefined) assertJson(meta, url);
      const changes = { meta: copyAsJson(meta) };
      collection.cache().editLog(url, (log) => withReadChanged(log, read, changes));
    } catch (cause) {
      const problem = `meta failed, or gave what JSON cannot hold (${messageOf(cause)})`;
      collection.report(new StorageError('invalid', url, problem, { cause }));
    }
    return meta;
  });
}
