import { assertInInjectionContext, runInInjectionContext } from '@angular/core';

import { CachedHttpService } from '../http/cached-http-service';
import { Endpoint, endpointOf } from '../http/endpoint';
import { nameOf } from '../http/log/read-log';
import { Read, urlOfRead } from '../http/reads/read';
import { readThrough } from '../http/reads/reader';

import { BaseResourceOptions } from './resource-api';
import { ResourceRequest } from './resource-state';

declare const ngDevMode: unknown;

/** A service, or a function of signals that gives one, such as a call of `scopedTo`. */
export type ServiceSource<T extends object> = CachedHttpService<T> | (() => CachedHttpService<T>);

export function endpointFrom<T extends object>(api: ServiceSource<T>, caller: string): Endpoint<T> {
  return endpointOf<T>(typeof api === 'function' ? api() : api, caller);
}

/** The part of a resource's request that asks the server. It is tracked. */
export function requestFor<T extends object>(
  endpoint: Endpoint<T>,
  read: Read,
): Omit<ResourceRequest<T, unknown>, 'view'> {
  const url = urlOfRead(endpoint, read);
  const namespace = endpoint.collection.store.namespace();
  const identity = [endpoint.collection, endpoint.isScoped, namespace, url, nameOf(read)];
  return { identity, url, load: () => readThrough(endpoint, () => read) };
}

/** Runs `create` in the injector of the options, or in the caller's injection context. */
export function inContextOf<R>(
  caller: (...args: never[]) => unknown,
  options: BaseResourceOptions | undefined,
  create: () => R,
): R {
  if (options?.injector) return runInInjectionContext(options.injector, create);
  if (typeof ngDevMode === 'undefined' || ngDevMode) assertInInjectionContext(caller);
  return create();
}
