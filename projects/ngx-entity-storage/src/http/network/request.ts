import { HttpContext, HttpContextToken, HttpErrorResponse, HttpParams } from '@angular/common/http';

/**
 * True on a request for which no caller waits: a resend, a probe, a read-back, a pass or a refresh.
 *
 * @example
 * ```ts
 * const spinner: HttpInterceptorFn = (request, next) =>
 *   request.context.get(IS_BACKGROUND) ? next(request) : inject(Busy).during(next(request));
 * ```
 */
export const IS_BACKGROUND: HttpContextToken<boolean> = /* @__PURE__ */ new HttpContextToken(
  () => false,
);

/** True on every request that the library itself makes. */
export const IS_OWN_REQUEST: HttpContextToken<boolean> = /* @__PURE__ */ new HttpContextToken(
  () => false,
);

export const DEFAULT_TIMEOUT = 10_000;

/** What an application sets for a service's requests, or for one action. A write stores it. */
export interface RequestOptions {
  readonly headers?: Readonly<Record<string, string>>;
  readonly timeout?: number;
}

/** Any request of the library's: a read, a direct write, a queued write or an action. */
export interface ApiRequest extends RequestOptions {
  readonly method: string;
  readonly url: string;
  readonly params?: HttpParams;
  readonly body?: unknown;
  readonly isBackground?: boolean;
  readonly transferCache?: false;
  /** Only for fetch. */
  readonly cache?: RequestCache;
  /** Asked each time the request leaves, which an interceptor can delay. False cancels it. */
  readonly mayLeave?: () => boolean;
  /** Called if a read's time is up while its answer is still arriving. */
  readonly onSlow?: () => void;
}

interface HttpOptions extends Pick<ApiRequest, 'params' | 'body' | 'transferCache' | 'cache'> {
  readonly headers: Record<string, string>;
  readonly context: HttpContext;
}

/** A copy of the request options among an object's fields, as plain data. */
export function requestOptionsOf({ headers, timeout }: RequestOptions): RequestOptions {
  return {
    headers: headers && { ...headers },
    // JSON has no `Infinity`.
    timeout: timeout && Math.min(timeout, Number.MAX_SAFE_INTEGER),
  };
}

/** A request with the options of its service or write. Its own headers join theirs. */
export function describeRequest(options: RequestOptions, own: ApiRequest): ApiRequest {
  const shared = requestOptionsOf(options);
  return { ...shared, ...own, headers: { ...shared.headers, ...own.headers } };
}

/** A request as `HttpClient` takes it. */
export function toHttpOptions(request: ApiRequest): HttpOptions {
  const { params, body, transferCache, cache, isBackground = false } = request;
  const context = new HttpContext().set(IS_OWN_REQUEST, true).set(IS_BACKGROUND, isBackground);
  return { params, body, transferCache, cache, context, headers: headersToSend(request) };
}

export function timeoutError(url: string): HttpErrorResponse {
  return new HttpErrorResponse({ url, status: 0, statusText: 'Timeout' });
}

function headersToSend({ method, headers = {} }: ApiRequest): Record<string, string> {
  // A read has no body, and a `Content-Type` would only bring on a preflight.
  const isSent = ([name]: [string, string]): boolean =>
    method !== 'GET' || name.toLowerCase() !== 'content-type';
  return Object.fromEntries(Object.entries(headers).filter(isSent));
}
