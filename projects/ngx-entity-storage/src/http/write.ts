import { untracked } from '@angular/core';
import { finalize, map, Observable } from 'rxjs';
import { StoredRow as EntityRow } from '../store/stored-row';
import { idText } from '../store/entity-id';
import { noNamespace } from '../storage/namespace';
import { Acceptance, acceptanceOf, entityAfter, EntityWrite, urlOf } from './entity-write';
import { fetchOfEntity } from './fetch-log';
import { Flight } from './flights';
import { Resource } from './resource';
import { ResponseCache } from './response-cache';

/** Sends a write now, caches the server's entity and emits it. A failure changes nothing. */
export function writeThrough<T extends object>(
  resource: Resource<T>,
  write: EntityWrite,
  headers?: Record<string, string>,
  timeout?: number,
): Observable<T> {
  const cache = resource.cache();
  if (cache.prefix === null) throw noNamespace(write.url);
  const request = { method: write.method, url: urlOf(write), body: write.body, headers };
  const flight = cache.depart();
  return resource.send(request, timeout).pipe(
    map((answer) => {
      const acceptance = acceptanceOf(write, answer);
      if (!acceptance) throw answer.error;
      return untracked(
        () => storeAccepted(resource, cache, flight, { ...write, ...acceptance })[0],
      );
    }),
    finalize(() => cache.flights.delete(flight)),
  );
}

/** Caches a write that the outbox delivered, unless a later read has brought the entity since. */
export function takeIn<T extends object>(
  resource: Resource<T>,
  write: EntityWrite & Acceptance,
  acceptedAt: number,
): boolean {
  const cache = resource.cache();
  const fetch = fetchOfEntity(cache.fetches(), `${write.realId}`);
  if (fetch && fetch.askedAt > acceptedAt && fetch.askedAt <= Date.now()) return true;
  const flight = cache.depart();
  try {
    return storeAccepted(resource, cache, flight, write)[1];
  } finally {
    cache.flights.delete(flight);
  }
}

function storeAccepted<T extends object>(
  resource: Resource<T>,
  cache: ResponseCache<T>,
  flight: Flight<T>,
  write: EntityWrite & Acceptance,
): [entity: T, saved: boolean] {
  const { decoder, link } = resource.collection;
  const id = idText(write.realId);
  const before = id ? cache.row(id) : undefined;
  const entity = entityAfter(write, before?.raw);
  // A read from before the write would not show it.
  resource.joinable.clear();
  // Without an id, or with only the patched fields, there is no entity to cache.
  if (!id || (write.method === 'PATCH' && !before && !write.item)) return [entity as T, true];
  let row: EntityRow<T> | undefined;
  try {
    if (write.method !== 'DELETE') row = decoder.accept(entity);
  } catch (error) {
    // The write has succeeded. A caller that was told otherwise would make it again.
    link.report(error);
    return [entity as T, true];
  }
  const [news, saved] = cache.store(flight, new Map([[id, row]]));
  if (news.size) resource.queue?.noteEtag(cache.prefix ?? '', id, row, write.etag);
  if (saved && before && !row && cache.isCurrent && !cache.rows([id]).size) {
    // The list is now known to be empty, which is not the same as nothing being cached.
    const list = cache.fetches().find(({ request }) => !request);
    if (list) cache.log({ ...list, ids: [] });
  }
  return [row ? decoder.copy(row) : (entity as T), saved];
}
