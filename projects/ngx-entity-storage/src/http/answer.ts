import { HttpErrorResponse, HttpResponse } from '@angular/common/http';

/** What the end of a request means. An outage may pass; a rejection will not. */
export type Verdict = 'ok' | 'outage' | 'unauthorized' | 'missing' | 'rejected';

/** How a request ended, on XHR or fetch alike. */
export interface Answer {
  readonly verdict: Verdict;
  /** 0 if no server answered. */
  readonly status: number;
  readonly body?: unknown;
  /** What to tell the caller. With `'ok'`, it says why the body could not be parsed. */
  readonly error?: unknown;
  readonly location?: string;
  /** Only a strong one, since a weak one never satisfies `If-Match`. */
  readonly etag?: string;
  readonly retryAfter?: string;
}

/** Reads a response, or whatever `HttpClient` or an interceptor threw. */
export function toAnswer(result: unknown, url: string): Answer {
  const { status, headers, name, error: detail } = Object(result) as Partial<HttpErrorResponse>;
  if (typeof status !== 'number') {
    const timedOut = (name as string) === 'TimeoutError';
    return { verdict: timedOut ? 'outage' : 'rejected', status: 0, error: result };
  }
  const header = (name: string): string | undefined => headers?.get?.(name) ?? undefined;
  const [parsed, verdict] = [result instanceof HttpResponse, verdictOf(status)];
  const body: unknown = parsed ? (result as HttpResponse<unknown>).body : detail;
  if (verdict === 'ok' && isPage(body, parsed, header)) {
    const error = parsed ? new HttpErrorResponse({ status, headers, url, error: body }) : result;
    return { verdict: 'outage', status, error };
  }
  const etag = header('ETag');
  return {
    verdict,
    status,
    body: parsed || verdict !== 'ok' ? body : undefined,
    error: parsed && verdict === 'ok' ? undefined : result,
    location: header('Location'),
    etag: etag?.startsWith('W/') ? undefined : etag,
    retryAfter: header('Retry-After'),
  };
}

function verdictOf(status: number): Verdict {
  if (status >= 200 && status < 300) return 'ok';
  if (!status || status === 408 || status === 429 || status >= 500) return 'outage';
  if (status === 401) return 'unauthorized';
  return status === 404 || status === 410 ? 'missing' : 'rejected';
}

/** Whether a 2xx is a page, such as a Wi-Fi login. Servers call a plain `OK` text/html too. */
function isPage(
  body: unknown,
  parsed: boolean,
  header: (name: string) => string | undefined,
): boolean {
  const type = header('Content-Type') ?? '';
  // XHR keeps text that it cannot parse. Fetch keeps only the SyntaxError, which names the first
  // character in most browsers.
  const { text, message } = Object(body) as { text?: string; message?: string };
  const start = parsed ? body : (text ?? /token '(.)'/.exec(`${message}`)?.[1]);
  if (typeof start !== 'string') {
    return !parsed && type.includes('html') && !(Number(header('Content-Length') ?? NaN) < 16);
  }
  return type.includes('html') ? start.includes('<') : /^\s*</.test(start) && !/xml/.test(type);
}
