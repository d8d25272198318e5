import { DestroyRef, inject, Injector, NgZone } from '@angular/core';
import { StorageError } from '../storage/storage-error';
import { RowsById, StoredRow } from '../store/stored-row';
import { Etags } from './cache/etags';
import { RESPONSE_CACHES } from './cache/response-caches';
import { CachedHttpServiceOptions } from './cached-http-options';
import { Owner } from './log/ownership';
import { RemoteCollection } from './remote-collection';
import { CollectionUrls } from './urls/item-url';
import { WRITE_ORDER, WriteOrder } from './writes/write-order';
import { WRITE_QUEUE, WriteQueue } from './writes/write-queue';

/** What stands behind a `CachedHttpService`: a collection, at one URL. */
export interface Endpoint<T extends object> {
  readonly collection: RemoteCollection<T>;
  /** The URLs of the options, or for a scope, those with its values filled in. */
  readonly urls: CollectionUrls;
  readonly isScoped: boolean;
  /** Set if the application has an outbox. */
  readonly queue: WriteQueue<T> | undefined;
  readonly writeOrder: WriteOrder;
  readonly injector: Injector;
  readonly zone: NgZone;
}

/** The endpoint of a new service. It must be called in an injection context. */
export function createEndpoint<T extends object>(
  options: CachedHttpServiceOptions<T>,
): Endpoint<T> {
  const collection = new RemoteCollection(options);
  const { store } = collection;
  const queue = inject(WRITE_QUEUE, { optional: true })?.(collection);
  if (queue && options.conditional) {
    collection.etags = new Etags(store, (error) => collection.report(error));
  }
  const hasPendingWrites = (id: string): boolean => !!queue?.hasWrites(id);
  inject(RESPONSE_CACHES).register({ store, hasPendingWrites }, inject(DestroyRef));

  const urls = { url: options.url, itemUrl: options.itemUrl };
  return {
    collection,
    urls,
    isScoped: false,
    queue,
    writeOrder: inject(WRITE_ORDER),
    injector: inject(Injector),
    zone: inject(NgZone),
  };
}

/** The endpoint's URLs, with the real id of a parent that was made offline. It is tracked. */
export function realUrlsOf<T extends object>({ urls, queue }: Endpoint<T>): CollectionUrls {
  if (!queue) return urls;
  return { url: queue.realUrl(urls.url), itemUrl: urls.itemUrl && queue.realUrl(urls.itemUrl) };
}

export function ownerOf<T extends object>(endpoint: Endpoint<T>): Owner {
  return { url: realUrlsOf(endpoint).url, isScoped: endpoint.isScoped };
}

/** The whole store as the user sees it, with pending writes laid over it. It is tracked. */
export function visibleRows<T extends object>({ collection, queue }: Endpoint<T>): RowsById<T> {
  const cache = collection.cache();
  return queue && cache.isCurrent() ? queue.overlay(cache.rows()) : cache.rows();
}

/** The same for one row. */
export function visibleRow<T extends object>(
  { collection, queue }: Endpoint<T>,
  id: string,
): StoredRow<T> | undefined {
  const cache = collection.cache();
  return queue && cache.isCurrent() ? queue.overlayRow(id, cache.row(id)) : cache.row(id);
}

const endpointsByService = /* @__PURE__ */ new WeakMap<object, unknown>();

/** Pairs a service with its endpoint. A member for this could collide with one of a subclass. */
export function registerEndpoint<T extends object>(service: object, endpoint: Endpoint<T>): void {
  endpointsByService.set(service, endpoint);
}

/** The endpoint behind a service. It throws `'invalid'` for anything else. */
export function endpointOf<T extends object>(service: object, caller: string): Endpoint<T> {
  const endpoint = endpointsByService.get(service);
  if (endpoint) return endpoint as Endpoint<T>;
  throw new StorageError('invalid', caller, 'it takes a real CachedHttpService');
}
