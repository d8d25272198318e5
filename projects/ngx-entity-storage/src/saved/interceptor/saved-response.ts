import { HttpHeaders, HttpRequest, HttpResponse } from '@angular/common/http';
import { headerOf } from '../../http/answers/answer';
import { assertStorable } from '../copies/copy';

declare const ngDevMode: unknown;

/** A header, since that outlasts whatever another interceptor makes of the response. */
const SAVED_AT = 'Ngx-Saved-At';

/** A response as it is stored. */
interface StoredResponse {
  readonly savedAt: number;
  readonly status: number;
  readonly statusText: string;
  readonly url: string | null;
  readonly headers: Record<string, string>;
  readonly body: unknown;
}

/**
 * When the server gave a response that `offlineReadsInterceptor` has served from its copy, in
 * milliseconds since 1970. It is null for the server's own answer.
 *
 * @example
 * ```ts
 * http.get('/api/tags', { observe: 'response' }).pipe(map((response) => savedAt(response) !== null));
 * ```
 */
export function savedAt(response: HttpResponse<unknown>): number | null {
  const time = headerOf(response, SAVED_AT);
  return time ? Number(time) : null;
}

/** The URL and the query, whose parameters may come in any order. */
export function copyUrlOf({ urlWithParams }: HttpRequest<unknown>): string {
  const start = urlWithParams.indexOf('?') + 1;
  if (start === 0) return urlWithParams;
  const nameOf = (parameter: string): string => parameter.split('=')[0];
  // The values of one name keep their order, which can matter, as for `sort`.
  const byName = (a: string, b: string): number =>
    Number(nameOf(a) > nameOf(b)) - Number(nameOf(a) < nameOf(b));
  const parameters = urlWithParams.slice(start).split('&').sort(byName);
  return urlWithParams.slice(0, start) + parameters.join('&');
}

export function responseToJson(
  askedUrl: string,
  response: HttpResponse<unknown>,
  headerNames: readonly string[],
): string {
  const { status, statusText, url, body } = response;
  const headers: Record<string, string> = {};
  for (const name of headerNames) {
    const value = headerOf(response, name);
    if (value !== undefined) headers[name] = value;
  }
  const stored: StoredResponse = { savedAt: Date.now(), status, statusText, url, headers, body };
  // The answer waits for this, so a production build does not walk the body twice.
  if (typeof ngDevMode === 'undefined' || ngDevMode) assertStorable(askedUrl, body);
  return JSON.stringify(stored);
}

/** It throws if the text is damaged. */
export function responseFromJson(json: string): HttpResponse<unknown> {
  const { savedAt, status, statusText, url, headers, body } = JSON.parse(json) as StoredResponse;
  if (typeof savedAt !== 'number') throw new Error('it has no time');
  return new HttpResponse({
    status,
    statusText,
    url: url ?? undefined,
    headers: new HttpHeaders({ ...headers, [SAVED_AT]: `${savedAt}` }),
    body,
  });
}
