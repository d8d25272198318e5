import { HttpClient, HttpResponse } from '@angular/common/http';
import { TestBed } from '@angular/core/testing';
import { offlineReadsInterceptor, OfflineReadsOptions } from 'ngx-entity-storage';
import { answer, settle, startBare, watch } from '../../http/spec-support/widget-app';

export const keeping = (options: Partial<OfflineReadsOptions> = {}) =>
  offlineReadsInterceptor({ match: ({ url }) => url.startsWith('/api/'), ...options });

/** An application with a plain `HttpClient` behind the interceptor. */
export function startIntercepted(options: Parameters<typeof startBare>[0] = {}) {
  const app = startBare({ interceptors: [keeping()], ...options });
  const client = TestBed.inject(HttpClient);
  /** Starts a read, and gives what the caller sees together with the request. */
  const ask = (url: string) => {
    const seen = watch(client.get(url, { observe: 'response' }));
    return Object.assign(seen, { request: app.http.expectOne(url) });
  };
  /** Makes a read that ends with this status. It gives the response, or the error. */
  const read = async (url: string, status: number, body?: unknown, headers = {}) => {
    const seen = ask(url);
    answer(seen.request, status, body, headers);
    await settle();
    return (seen.error ?? seen.values[0]) as HttpResponse<unknown>;
  };
  /** The body that a read gets without a network, or `'none'`. */
  const copyOf = async (url: string) => {
    const result = await read(url, 0);
    return result instanceof HttpResponse ? result.body : 'none';
  };
  return { ...app, client, ask, read, copyOf };
}
