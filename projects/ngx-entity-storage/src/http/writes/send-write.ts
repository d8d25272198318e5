import { untracked } from '@angular/core';
import { defer, finalize, map, Observable, switchMap } from 'rxjs';
import { noNamespace } from '../../storage/namespace';
import { RemoteCollection } from '../remote-collection';
import { applyWrite } from './apply/apply-write';
import { Write } from './write';
import { requestOf } from './write-request';

/** Sends a write now, caches the server's entity and emits it. A failure changes nothing. */
export function sendWrite<T extends object>(
  collection: RemoteCollection<T>,
  write: Write,
  idempotencyKey?: string,
): Observable<T> {
  const { http, writeClient, options, store } = collection;
  return defer(() => {
    const cache = untracked(() => collection.cache());
    if (cache.namespace === null) throw noNamespace(write.url);
    // An interceptor may repeat the request with the next user's token.
    const mayLeave = (): boolean => cache.namespace === store.namespace();
    const request = { ...requestOf(write, idempotencyKey), mayLeave };
    const inFlight = cache.inFlight.startWrite();

    return writeClient.attempt(http, { write, request, habits: options }).pipe(
      switchMap((outcome) => {
        if (outcome.kind !== 'accepted') throw outcome.error;
        const accepted = { ...write, ...outcome.acceptance };
        return applyWrite(collection, { write: accepted, cache, inFlight });
      }),
      map(({ entity }) => entity),
      finalize(() => cache.inFlight.finish(inFlight)),
    );
  });
}
