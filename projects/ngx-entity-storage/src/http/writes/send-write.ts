import { untracked } from '@angular/core';
import { defer, finalize, map, Observable, switchMap } from 'rxjs';
import { noNamespace } from '../../storage/namespace';
import { judgeWrite } from '../answers/judge-write';
import { RemoteCollection } from '../remote-collection';
import { applyWrite } from './apply-write';
import { Write } from './write';
import {
  requestBodyOf,
  requestHeadersOf,
  requestUrlOf,
  warnIfUnconditional,
} from './write-request';

declare const ngDevMode: unknown;

export interface DirectWriteOptions {
  readonly idempotencyKey?: string;
  /** The default is the service's own. */
  readonly timeout?: number;
}

/** Sends a write now, caches the server's entity and emits it. A failure changes nothing. */
export function sendWrite<T extends object>(
  collection: RemoteCollection<T>,
  write: Write,
  { idempotencyKey, timeout = collection.timeout }: DirectWriteOptions = {},
): Observable<T> {
  const { http, httpCache, network, options, store } = collection;
  return defer(() => {
    const cache = untracked(() => collection.cache());
    if (cache.namespace === null) throw noNamespace(write.url);
    const request = {
      method: write.method,
      url: requestUrlOf(write),
      body: requestBodyOf(write),
      headers: requestHeadersOf(write, idempotencyKey),
      timeout,
      // An interceptor may repeat the request with the next user's token.
      mayLeave: () => cache.namespace === store.namespace(),
    };
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      warnIfUnconditional(write, collection.warnOnce);
    }
    const inFlight = cache.inFlight.startWrite();

    return network.send(http, request).pipe(
      switchMap((answer) => {
        httpCache.noteOrigin(write.url, answer);
        const outcome = judgeWrite(write, answer, options, Date.now());
        if (outcome.kind !== 'accepted') throw outcome.error;

        network.noteSuccess();
        if (outcome.fault) collection.report(outcome.fault);
        const accepted = { ...write, ...outcome.acceptance };
        return applyWrite(collection, { write: accepted, cache, inFlight });
      }),
      map(({ entity }) => entity),
      finalize(() => cache.inFlight.finish(inFlight)),
    );
  });
}
