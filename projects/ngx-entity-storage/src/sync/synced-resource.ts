import { HttpParams } from '@angular/common/http';
import { computed, inject, PLATFORM_ID, Signal } from '@angular/core';
import { defer, map, Observable, of } from 'rxjs';
import { CachedHttpService } from '../http/cached-http-service';
import { Endpoint } from '../http/endpoint';
import { rowsOfEntities, syncedList } from '../http/rows/cached-result';
import { entitiesOf, haveSameItems } from '../http/rows/entities-of';
import { listRead, needsTempId } from '../http/reads/read';
import { inContextOf } from '../resources/live/in-context';
import { LiveResource } from '../resources/live/live-resource';
import {
  Answered,
  ResourceRequest,
  ResourceView,
  Unanswered,
} from '../resources/live/resource-state';
import { CachedResource } from '../resources/resource-api';
import { endpointFrom, requestFor } from '../resources/rows/service-request';
import { injectClaim } from './claim';
import { askForPage, rowsOf } from './pass/page';
import { PASS_LOCK } from './pass/pass-lock';
import { runSync } from './pass/run-sync';
import { Sync } from './pass/sync';
import { SyncedRows } from './pass/synced-rows';
import { checkSyncOptions, SyncedResourceOptions } from './sync-options';

/** On the server, an answer has the first page to show, since nothing is stored there. */
interface SyncAnswer<T> extends Answered {
  readonly firstPage?: ResourceView<readonly T[]>;
}

/**
 * A service's whole list as a resource. It fetches every page once, and after that only what has
 * changed. It has no value until its first pass has ended; `loadedCount` is the rows so far.
 *
 * @example
 * ```ts
 * readonly parts = syncedResource(inject(PartApi), {
 *   next: ({ response }) => (response.body as Page).next,
 *   changesQuery: ({ since }) => since && { updated_after: since.toISOString() },
 *   refreshEvery: 60_000,
 * });
 * ```
 */
export function syncedResource<T extends object>(
  api: CachedHttpService<T> | (() => CachedHttpService<T>),
  options: SyncedResourceOptions<T> = {},
): CachedResource<readonly T[]> & { readonly loadedCount: Signal<number> } {
  checkSyncOptions(options);
  return inContextOf(syncedResource, options, () => {
    const isServer = inject(PLATFORM_ID) === 'server';
    const lock = inject(PASS_LOCK);
    const claim = injectClaim();

    const describeRequest = (): ResourceRequest<SyncAnswer<T>, readonly T[]> | undefined => {
      const endpoint = endpointFrom(api, 'syncedResource');
      // Without a namespace nothing can be stored, and so no pass could end.
      if (!isServer && endpoint.collection.store.namespace() === null) return undefined;
      const read = listRead(endpoint, options.params);
      const { params = new HttpParams(), query = '' } = read.kind === 'query' ? read : {};

      const load = (): Observable<SyncAnswer<T> | Unanswered> => {
        if (needsTempId(endpoint, read)) return of({ kind: 'local' });
        const sync = { endpoint, options, params, query, rows: new SyncedRows(endpoint) };
        if (isServer) return readFirstPage(sync);
        claim(sync);
        return runSync(sync, lock);
      };
      const { identity, url } = requestFor(endpoint, read);
      return {
        identity,
        url,
        load: () => defer(load),
        view: (answered) =>
          needsTempId(endpoint, read)
            ? { value: entitiesOf(rowsOfEntities(endpoint)), fetchedAt: null }
            : (answered?.firstPage ?? viewOfList(endpoint, query)),
      };
    };

    const resource = new LiveResource(describeRequest, options, haveSameItems);
    const loadedCount = computed(() => {
      if (isServer) return resource.answered()?.firstPage?.value.length ?? 0;
      try {
        const state = new SyncedRows(endpointFrom(api, 'syncedResource')).state();
        const isLost = !!state?.endedPasses && !state.position && !resource.view();
        return !state || isLost ? 0 : state.loadedCount;
      } catch {
        // The resource's status tells why it has no service.
        return 0;
      }
    });
    return Object.assign(resource, { loadedCount });
  });
}

function viewOfList<T extends object>(
  endpoint: Endpoint<T>,
  query: string,
): ResourceView<readonly T[]> | undefined {
  const isOwn = new SyncedRows(endpoint).state()?.params === query;
  const list = isOwn ? syncedList(endpoint) : undefined;
  return list && { value: entitiesOf(list.rows), fetchedAt: list.logged?.fetchedAt ?? null };
}

function readFirstPage<T extends object>(sync: Sync<T>): Observable<SyncAnswer<T> | Unanswered> {
  return askForPage(sync.endpoint, sync.options, sync.params).pipe(
    map((reply) => {
      if (reply.kind === 'outage') return reply;
      if (reply.kind !== 'data') throw reply.error;
      const firstPage = { value: entitiesOf(rowsOf(reply.value)), fetchedAt: Date.now() };
      return { kind: 'answered', firstPage };
    }),
  );
}
