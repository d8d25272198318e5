import { EnvironmentInjector, inject, runInInjectionContext, untracked } from '@angular/core';
import { defer, finalize, map, Observable, of, switchMap } from 'rxjs';
import { applySchema, Schema } from '../decoding/schema';
import { LocalStorageEntityService } from '../entities/local-storage-entity-service';
import { recordsLayout } from '../entities/records/records-layout';
import { evict, pagesOf } from '../http/cache/eviction';
import { ReadInFlight } from '../http/cache/requests-in-flight';
import { ResponseCache } from '../http/cache/response-cache';
import { createEndpoint, Endpoint } from '../http/endpoint';
import { findRead } from '../http/log/read-log';
import { applyResponse } from '../http/reads/apply-response';
import { judgeRead, ReadVerdict, unexpectedResponse } from '../http/reads/judge-read';
import { ReadOutcome } from '../http/reads/send-read';
import { RowsById } from '../store/stored-row';

// The answers of `cachedResource` are entities in a store of the library's own, with URLs as ids.

export interface StoredResponse {
  readonly id: string;
  readonly body: unknown;
}

type Outcome = ReadOutcome<StoredResponse>;

const STORE_KEY = 'ngx-entity-storage.responses';
/** Stands for the collection's URL in the name of the log. */
const LOG_NAME = 'responses';

const endpointsByInjector = /* @__PURE__ */ new WeakMap<object, Map<string, unknown>>();

/** The store for resources with these options. A route may have its own namespace and client. */
export function injectResponseStore(options: {
  ttl?: number;
  namespaced?: boolean;
}): Endpoint<StoredResponse> {
  const { ttl, namespaced = true } = options;
  const injector = inject(EnvironmentInjector);
  const endpoints = endpointsByInjector.get(injector) ?? new Map<string, unknown>();
  endpointsByInjector.set(injector, endpoints);

  const create = (): Endpoint<StoredResponse> => {
    const storeOptions = { key: STORE_KEY, layout: recordsLayout, ttl, namespaced };
    const store = new LocalStorageEntityService<StoredResponse>(storeOptions);
    return createEndpoint({ url: LOG_NAME, store, queue: false });
  };
  const name = `${namespaced} ${ttl}`;
  if (!endpoints.has(name)) endpoints.set(name, runInInjectionContext(injector, create));
  return endpoints.get(name) as Endpoint<StoredResponse>;
}

/** Asks the server, and caches its answer. It errors if the server refuses. */
export function loadResponse(
  endpoint: Endpoint<StoredResponse>,
  url: string,
  schema: Schema<unknown> | undefined,
): Observable<Outcome> {
  const { http, httpCache, store } = endpoint.collection;
  const start = (): Observable<Outcome> => {
    // The server knows nothing yet of an entity that still has its temporary id.
    if (endpoint.queue?.hasTempId(url)) return of({ ...withoutAnswer(null), kind: 'local' });

    const cache = endpoint.collection.cache();
    const { namespace } = cache;
    const inFlight = cache.inFlight.startRead(LOG_NAME, new Map([[url, cache.row(url)]]));
    const lastRead = findRead(cache.logs.get(LOG_NAME), { kind: 'entity', id: url });
    const history = {
      url,
      namespace,
      lastReadAt: lastRead?.askedAt ?? 0,
      writtenAt: httpCache.lastChanges.writtenAt(),
    };
    const mayLeave = (): boolean => namespace === null || namespace === store.namespace();

    return httpCache.get(http, { method: 'GET', url, mayLeave }, history).pipe(
      map((answer) => checkedVerdict(judgeRead({ url }, url, answer), url, schema)),
      switchMap((verdict) => untracked(() => finish(endpoint, cache, inFlight, url, verdict))),
      finalize(() => cache.inFlight.finish(inFlight)),
    );
  };
  return defer(() => untracked(start));
}

function checkedVerdict(verdict: ReadVerdict, url: string, schema?: Schema<unknown>): ReadVerdict {
  try {
    if (verdict.kind === 'data') applySchema(schema, verdict.body);
    return verdict;
  } catch (cause) {
    return { kind: 'unusable', error: unexpectedResponse(url, cause) };
  }
}

function finish(
  { collection }: Endpoint<StoredResponse>,
  cache: ResponseCache<StoredResponse>,
  inFlight: ReadInFlight<StoredResponse>,
  url: string,
  verdict: ReadVerdict,
): Observable<Outcome> {
  if (verdict.kind === 'refused') throw verdict.error;
  if (verdict.kind === 'unusable') collection.report(verdict.error);
  if (verdict.kind === 'unusable' || verdict.kind === 'outage') {
    return of({ ...withoutAnswer(verdict.error), ...verdict });
  }

  let rows: RowsById<StoredResponse> = new Map();
  if (verdict.kind === 'data') {
    collection.network.noteSuccess();
    rows = new Map([[url, collection.store.decoder.accept({ id: url, body: verdict.body })]]);
  }
  const fetchedAt = Date.now();
  const owner = { url: LOG_NAME, isScoped: false };
  const request = { kind: 'entity', id: url } as const;
  const response = { request, owner, rows, fetchedAt, derivesIds: false };
  return applyResponse(collection, cache, inFlight, response).pipe(
    map(() => {
      forgetOldAnswers(cache);
      if (verdict.kind === 'missing') throw verdict.error;
      const status = { source: 'network', fetchedAt, error: null } as const;
      const row = cache.row(url) ?? rows.get(url);
      return { kind: 'answered', rows: row && !cache.isDropped() ? [row] : [], status };
    }),
  );
}

/** The log remembers 50 reads. What has dropped out of it goes from the store too. */
function forgetOldAnswers(cache: ResponseCache<StoredResponse>): void {
  const leftovers = pagesOf(cache).find((page) => !page.read);
  if (leftovers) evict(leftovers, Object.keys(leftovers.rows));
}

function withoutAnswer(error: unknown): Pick<Outcome, 'rows' | 'status'> {
  return { rows: [], status: { source: 'none', fetchedAt: null, error } };
}
