import { messageOf, StorageError, withAdvice } from '../../storage/storage-error';
import {
  Answer,
  contentOf,
  errorOf,
  isMissing,
  isOutage,
  isSuccess,
  parseErrorOf,
  ServerAnswer,
} from '../answers/answer';
import { pageVerdict } from '../answers/html-page';
import { isRedirectedAway } from '../answers/redirect';
import { retryAfterOf } from '../answers/retry-after';
import { CollectionUrls } from '../urls/item-url';
import { leadsToSignIn } from '../urls/paths';

declare const ngDevMode: unknown;

/** What an answer to a read means. */
export type ReadVerdict = ReadData | ReadFailure;

export interface ReadData {
  readonly kind: 'data';
  readonly answer: ServerAnswer;
  readonly body: unknown;
  /** False if it may be only a part of what was asked for, so that it must evict nothing. */
  readonly isComplete: boolean;
}

export type ReadFailure =
  /** 404 or 410. */
  | { readonly kind: 'missing'; readonly error: unknown; readonly status: number }
  /** The cache answers in place of the server. What is `'unusable'` is also reported. */
  | { readonly kind: 'outage'; readonly error: unknown; readonly retryAfter?: number }
  | { readonly kind: 'unusable'; readonly error: StorageError }
  | { readonly kind: 'refused'; readonly error: unknown; readonly status?: number };

export function judgeRead(urls: CollectionUrls, askedUrl: string, answer: Answer): ReadVerdict {
  if (answer.kind === 'none') return { kind: 'outage', error: answer.error };
  if (answer.kind === 'interceptor-error') {
    const { error, status } = answer;
    return status && isOutage(status)
      ? { kind: 'outage', error, retryAfter: retryAfterOf(answer, Date.now()) }
      : { kind: 'refused', error, status };
  }

  const { status, url = askedUrl } = answer;
  const isAway = isRedirectedAway(urls, askedUrl, answer);
  if (isOutage(status)) {
    return { kind: 'outage', error: errorOf(answer), retryAfter: retryAfterOf(answer, Date.now()) };
  }
  if (isMissing(status)) {
    if (isAway) return { kind: 'unusable', error: redirectedError(askedUrl, url) };
    return { kind: 'missing', error: errorOf(answer), status };
  }
  if (!isSuccess(status)) return { kind: 'refused', error: errorOf(answer), status };

  if (pageVerdict(answer) === 'page') return { kind: 'outage', error: errorOf(answer) };
  if (isAway && leadsToSignIn(askedUrl, url)) {
    return { kind: 'unusable', error: redirectedError(askedUrl, url) };
  }
  const parseError = parseErrorOf(answer);
  if (parseError) return { kind: 'unusable', error: unexpectedResponse(urls.url, parseError) };
  return { kind: 'data', answer, body: contentOf(answer), isComplete: status !== 206 && !isAway };
}

/** The error for a 2xx that the parser, a mapping function or the schema has refused. */
export function unexpectedResponse(url: string, cause: unknown): StorageError {
  const reason = cause instanceof StorageError ? cause.problem : messageOf(cause);
  const problem = `the response is not the expected JSON (${reason})`;
  return new StorageError('invalid', url, problem, { cause });
}

function redirectedError(askedUrl: string, finalUrl: string): StorageError {
  const error = new StorageError('invalid', askedUrl, `the read was redirected to ${finalUrl}`);
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    return withAdvice(error, 'The cache is kept. Sign in again, or correct the URL.');
  }
  return error;
}
