import { HttpErrorResponse, HttpHeaders, HttpResponse } from '@angular/common/http';

export type Backend = 'xhr' | 'fetch';

/** What a server sends, after any redirect. */
export interface Reply {
  readonly status: number;
  readonly json?: unknown;
  readonly text?: string;
  readonly headers?: Record<string, string>;
  /** Where a redirect led. */
  readonly redirect?: string;
  /** Where an interceptor sent the request. */
  readonly rewritten?: string;
}

export const PAGE = `<!doctype html><html><body>${'<p>Welcome.</p>'.repeat(40)}</body></html>`;

export const html = (status: number, text = PAGE) => ({
  status,
  text,
  headers: { 'Content-Type': 'text/html' },
});

/** What `HttpClient` makes of a reply on one backend. */
export function toResponse(backend: Backend, askedUrl: string, reply: Reply) {
  const { status, json = null, text, redirect, rewritten } = reply;
  const url = new URL(redirect ?? rewritten ?? askedUrl, document.baseURI).href;
  const length: Record<string, string> =
    text === undefined ? {} : { 'Content-Length': `${text.length}` };
  const init = { status, url, headers: new HttpHeaders({ ...length, ...reply.headers }) };
  const redirected = backend === 'fetch' ? !!redirect : undefined;

  if (status === 0 || status >= 300)
    return new HttpErrorResponse({ ...init, redirected, error: text ?? json });
  try {
    return new HttpResponse({ ...init, redirected, body: text ? JSON.parse(text) : json });
  } catch (error) {
    return new HttpErrorResponse({ ...init, error: backend === 'xhr' ? { error, text } : error });
  }
}

/** Ends a request of the testing backend as a real backend would. */
export function reply(request, given: Reply, backend: Backend = 'xhr') {
  const response = toResponse(backend, request.request.urlWithParams, given);
  if (response instanceof HttpErrorResponse) return request.observer.error(response);
  request.observer.next(response);
  request.observer.complete();
}
