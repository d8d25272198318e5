import {
  HttpErrorResponse,
  HttpHeaderResponse,
  HttpHeaders,
  HttpResponse,
  HttpResponseBase,
} from '@angular/common/http';

/** How a request ended, on XHR and fetch alike. It holds facts, and says nothing of their meaning. */
export type Answer = ServerAnswer | NoAnswer | InterceptorError;

export interface ServerAnswer {
  readonly kind: 'response';
  readonly status: number;
  /** The URL that answered, after interceptors and redirects. */
  readonly url: string | undefined;
  /** Undefined where the browser does not tell: on XHR, and for a 2xx that is not JSON. */
  readonly redirected: boolean | undefined;
  readonly headers: HttpHeaders | undefined;
  readonly body: AnswerBody;
  /** The response or the error, as `HttpClient` gave it. */
  readonly original: unknown;
}

/** There is no network, the time is up, or the request was not allowed to leave. */
export interface NoAnswer {
  readonly kind: 'none';
  readonly error: unknown;
  /** True if the library's own time limit has ended it. */
  readonly isTimeout?: boolean;
}

/** An interceptor threw something that has no status. */
export interface InterceptorError {
  readonly kind: 'interceptor-error';
  readonly error: unknown;
  /** What the server had answered, if the request's progress told that. */
  readonly status?: number;
  readonly headers?: HttpHeaders;
}

/** An empty body is the JSON value null. */
export type AnswerBody =
  | { readonly kind: 'json'; readonly value: unknown }
  | { readonly kind: 'text'; readonly text: string }
  | LostText;

/** A 2xx that is not JSON, on fetch. `HttpClient` keeps only the parser's error. */
export interface LostText {
  readonly kind: 'lost-text';
  /** The first character, where the parser's message names it. */
  readonly start: string | undefined;
  readonly bytes: number | undefined;
}

/** What a request's progress events have told. They pass an interceptor that replaces errors. */
export interface Progress {
  readonly head?: HttpHeaderResponse;
  readonly receivedBytes?: number;
}

/** Reads a response, or whatever `HttpClient` or an interceptor threw. */
export function toAnswer(original: unknown, { head, receivedBytes }: Progress = {}): Answer {
  const given = Object(original) as Partial<HttpErrorResponse>;
  const { status } = given;
  if (typeof status !== 'number') {
    const isTimeout = (Object(original) as Partial<Error>).name === 'TimeoutError';
    if (isTimeout) return { kind: 'none', error: original };
    return {
      kind: 'interceptor-error',
      error: original,
      status: head?.status,
      headers: head?.headers,
    };
  }
  if (status === 0) return { kind: 'none', error: original };

  const isIntact = original instanceof HttpResponseBase && !!original.url;
  const { url, headers, redirected } = !isIntact && head?.status === status ? head : given;
  const declaredBytes = Number(headerOf({ headers }, 'Content-Length')) || undefined;
  const body = bodyOf(original as HttpErrorResponse, receivedBytes ?? declaredBytes);
  return { kind: 'response', status, url: url ?? undefined, redirected, headers, body, original };
}

export function headerOf(
  { headers }: { readonly headers?: HttpHeaders },
  name: string,
): string | undefined {
  // The transfer cache warns of each header that is asked for and was not transferred.
  const sentName = headers?.keys?.().find((key) => key.toLowerCase() === name.toLowerCase());
  return sentName && (headers?.get(sentName) ?? undefined);
}

export function isSuccess(status: number): boolean {
  return status >= 200 && status < 300;
}

export function isMissing(status: number): boolean {
  return status === 404 || status === 410;
}

/** Whether the status says that the same request may succeed later. */
export function isOutage(status: number): boolean {
  return status === 408 || status === 429 || status >= 500;
}

/** The body as a caller or `failed()` shows it. */
export function contentOf({ body }: ServerAnswer): unknown {
  if (body.kind === 'json') return body.value;
  return body.kind === 'text' ? body.text : null;
}

/** Why a 2xx could not be parsed. Undefined if it was. */
export function parseErrorOf({ original }: ServerAnswer): unknown {
  if (original instanceof HttpResponse) return undefined;
  const detail: unknown = (original as HttpErrorResponse).error;
  // XHR wraps the parser's error, to keep the text beside it.
  return (Object(detail) as { error?: unknown }).error ?? detail ?? original;
}

/** The error for a caller. `HttpClient` has none for a response that it could parse. */
export function errorOf(answer: ServerAnswer): unknown {
  return answer.original instanceof HttpResponse ? toErrorResponse(answer) : answer.original;
}

/** An error for an answer that `HttpClient` would describe wrongly, or not at all. */
export function errorWithMessage(answer: ServerAnswer, message: string): HttpErrorResponse {
  return Object.assign(toErrorResponse(answer), { message });
}

function toErrorResponse(answer: ServerAnswer): HttpErrorResponse {
  const { status, headers, url } = answer;
  return new HttpErrorResponse({ status, headers, url, error: contentOf(answer) });
}

interface ParseError {
  readonly text?: unknown;
  readonly message?: unknown;
}

function bodyOf(response: HttpResponse<unknown> | HttpErrorResponse, bytes?: number): AnswerBody {
  if (response instanceof HttpResponse) return parsedBody(response.body);
  // An interceptor may have rethrown the body itself, with a status.
  if (!isSuccess(response.status))
    return parsedBody('error' in response ? response.error : response);

  // It may also have spread the parser's error over an object of its own.
  const { text = (response as ParseError).text, message } = Object(response.error) as ParseError;
  if (typeof text === 'string') return { kind: 'text', text };
  // V8 quotes a short text whole, and of a long one names the character that it stopped at.
  const quoted = /^Unexpected token '.+?', "(.*)" is not valid JSON$/s.exec(`${message}`)?.[1];
  if (quoted) return { kind: 'text', text: quoted };
  const start = /token '(.)'/.exec(`${message}`)?.[1];
  return { kind: 'lost-text', start, bytes };
}

function parsedBody(value: unknown): AnswerBody {
  return typeof value === 'string' ? { kind: 'text', text: value } : { kind: 'json', value };
}
