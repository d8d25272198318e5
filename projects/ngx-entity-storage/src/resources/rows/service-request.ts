import { CachedHttpService } from '../../http/cached-http-service';
import { Endpoint, endpointOf } from '../../http/endpoint';
import { nameOf } from '../../http/log/read-log';
import { Read, urlOfRead } from '../../http/reads/read';
import { followRead } from '../../http/reads/reader';
import { AnsweredRead } from '../../http/reads/send-read';
import { ResourceRequest } from '../live/resource-state';

/** A service, or a function of signals that gives one, such as a call of `scopedTo`. */
export type ServiceSource<T extends object> = CachedHttpService<T> | (() => CachedHttpService<T>);

export function endpointFrom<T extends object>(api: ServiceSource<T>, caller: string): Endpoint<T> {
  return endpointOf<T>(typeof api === 'function' ? api() : api, caller);
}

/** The part of a resource's request that asks the server. It is tracked. */
export function requestFor<T extends object>(
  endpoint: Endpoint<T>,
  read: Read,
): Omit<ResourceRequest<AnsweredRead<T>, unknown>, 'view'> {
  return {
    ...identityOf(endpoint, read),
    load: ({ isBackground }) => followRead(endpoint, read, { isBackground }),
    isOutdated: ({ missesWrites }) => !!missesWrites && !endpoint.queue?.hasWaitingWrites(),
  };
}

/** What tells one read from another. It is tracked. */
export function identityOf<T extends object>(
  endpoint: Endpoint<T>,
  read: Read,
): { identity: unknown[]; url: string } {
  const { collection, isScoped } = endpoint;
  const url = urlOfRead(endpoint, read);
  return { url, identity: [collection, isScoped, collection.store.namespace(), url, nameOf(read)] };
}
