import { Endpoint } from '../http/endpoint';
import { cachedResult } from '../http/rows/cached-result';
import { frozenEntityOf } from '../http/rows/entities-of';
import { entityRead, Read } from '../http/reads/read';
import { AnsweredRead } from '../http/reads/send-read';
import { CachedHttpService } from '../http/cached-http-service';
import { EntityId } from '../store/entity-id';
import { followRows, idsOf } from './rows/follow-rows';
import { inContextOf } from './live/in-context';
import { LiveResource } from './live/live-resource';
import { BaseResourceOptions, CachedResource, ParamsContext } from './resource-api';
import { ResourceRequest, ResourceView } from './live/resource-state';
import { endpointFrom, requestFor } from './rows/service-request';

/**
 * One entity as a resource. Its value is null if the server has no such entity, or once it is
 * removed. While `id` gives undefined, it is idle.
 *
 * @example
 * ```ts
 * readonly id = input.required<string>();
 * readonly widget = entityResource(inject(WidgetApi), this.id);
 * ```
 */
export function entityResource<T extends object>(
  api: CachedHttpService<T> | (() => CachedHttpService<T>),
  id: (context: ParamsContext) => EntityId | undefined,
  options?: BaseResourceOptions,
): CachedResource<T | null> {
  const describeRequest = (
    context: ParamsContext,
  ): ResourceRequest<AnsweredRead<T>, T | null> | undefined => {
    const wantedId = id(context);
    if (wantedId === undefined) return undefined;
    const endpoint = endpointFrom(api, 'entityResource');
    const read = entityRead(endpoint, wantedId);
    return {
      ...requestFor(endpoint, read),
      view: (answered) => viewOfEntity(endpoint, read, answered),
    };
  };
  return inContextOf(entityResource, options, () => new LiveResource(describeRequest, options));
}

function viewOfEntity<T extends object>(
  endpoint: Endpoint<T>,
  read: Read,
  answered: AnsweredRead<T> | undefined,
): ResourceView<T | null> | undefined {
  const { rows, isKnown, logged } = cachedResult(endpoint, read);
  // The answer's id is not always the one that was asked for, which may have been a slug.
  const [followed] = answered ? followRows(endpoint, read, answered, idsOf(answered)) : [];
  const row = rows.at(0) ?? followed;
  const fetchedAt = logged?.fetchedAt ?? answered?.status.fetchedAt ?? null;
  if (row) return { value: frozenEntityOf(row), fetchedAt };

  // A cached row that is not shown has a pending delete.
  return answered || isKnown ? { value: null, fetchedAt } : undefined;
}
