import { HttpClient, HttpParams } from '@angular/common/http';
import { DOCUMENT, inject, InjectionToken } from '@angular/core';
import { map, Observable, of, switchMap, tap } from 'rxjs';
import { HAS_HTTP_CACHE, injectWindow } from '../../../storage/tokens';
import { Answer, headerOf, ServerAnswer } from '../../answers/answer';
import { LastChanges } from './last-changes';
import { NETWORK } from '../network';
import { isStillLoading, waitForLoad, wasReachedByHistory } from './page-load';
import { ApiRequest, DEFAULT_TIMEOUT, timeoutError } from '../request';

/** What decides whether a cached answer to a read could be out of date. */
export interface ReadHistory {
  /** The collection's URL. */
  readonly url: string;
  readonly namespace: string | null;
  /** When the same read was last made, or 0. */
  readonly lastReadAt: number;
  /** When the copy that the caller holds was asked for, if it holds one. */
  readonly cachedAt?: number;
  /** When a write to the same store was last accepted, if one ever was. */
  readonly writtenAt: number | undefined;
}

interface OutgoingRead {
  readonly http: HttpClient;
  readonly request: ApiRequest;
  /** The collection's URL. */
  readonly url: string;
}

/** Gets a read past the browser's HTTP cache and Angular's transfer cache, where it has to. */
export class HttpCache {
  readonly lastChanges = new LastChanges();

  readonly #network = inject(NETWORK);
  readonly #document = inject(DOCUMENT);

  readonly #window = inject(HAS_HTTP_CACHE) ? injectWindow() : null;
  readonly #wasReachedByHistory = wasReachedByHistory(this.#window);
  readonly #startedAt = Date.now();
  /** The collections whose answers came from the page's own origin. */
  readonly #sameOriginUrls = new Set<string>();

  /** Sends a read. */
  get(http: HttpClient, request: ApiRequest, history: ReadHistory): Observable<Answer> {
    const { url, namespace, lastReadAt, writtenAt, cachedAt = lastReadAt || Infinity } = history;
    const readerSince = namespace === '' ? undefined : this.lastChanges.noteReader(namespace);
    const changes = [writtenAt, this.lastChanges.writtenAt(), readerSince];
    const hasChangedSince = changes.some((time) => time !== undefined && time >= lastReadAt);
    const mayUndoChange =
      writtenAt !== undefined ||
      this.#wasReachedByHistory ||
      (namespace !== '' && this.lastChanges.hasReaderChanged);
    // A prerendered page brings the same old answers each time it is loaded.
    const wasCachedByEarlierPage = !!this.#window && cachedAt < this.#startedAt;
    const transferCache = mayUndoChange || wasCachedByEarlierPage ? false : undefined;
    const read = { http, url, request: { ...request, transferCache } } as const;

    if (!hasChangedSince && !this.#wasReachedByHistory) return this.#send(read);
    if (this.#sameOriginUrls.has(url)) return this.#sendWithNoCache(read);
    if (mayUndoChange && this.#canReload()) return this.#send(read, { cache: 'reload' });
    return this.#sendAndCheck(read, { hasChangedSince });
  }

  /** Sends a read that only the server itself may answer, such as a probe or a read-back. */
  getFresh(http: HttpClient, request: ApiRequest, url: string): Observable<Answer> {
    const read = { http, url, request: { ...request, transferCache: false } } as const;
    if (this.#canReload()) return this.#send(read, { cache: 'reload' });
    if (this.#sameOriginUrls.has(url)) return this.#sendWithNoCache(read);

    const check = (answer: Answer): Observable<Answer> => {
      if (!this.#mayBeCached(answer)) return of(answer);
      if (this.#sameOriginUrls.has(url)) return this.#sendWithNoCache(read);
      return this.#sendToNewUrl(read).pipe(map((fresh) => (refusesQuery(fresh) ? answer : fresh)));
    };
    return this.#send(read).pipe(switchMap(check));
  }

  /** Learns from an answer's final URL where interceptors send a collection's requests. */
  noteOrigin(url: string, answer: Answer): void {
    if (answer.kind !== 'response' || !answer.url?.includes('://')) return;
    const isSameOrigin = answer.url.startsWith(`${this.#document.location?.origin}/`);
    if (isSameOrigin && !answer.redirected) this.#sameOriginUrls.add(url);
    if (!isSameOrigin) this.#sameOriginUrls.delete(url);
  }

  #send({ http, request, url }: OutgoingRead, options?: Partial<ApiRequest>): Observable<Answer> {
    return this.#network
      .send(http, { ...request, ...options })
      .pipe(tap((answer) => this.noteOrigin(url, answer)));
  }

  /** Only for the page's own origin. On any other, the header would bring on a preflight. */
  #sendWithNoCache(read: OutgoingRead): Observable<Answer> {
    const headers = { ...read.request.headers, 'Cache-Control': 'no-cache' };
    return this.#send(read, { transferCache: false, headers });
  }

  /** XHR has no other way past the cache of another origin that brings on no preflight. */
  #sendToNewUrl(read: OutgoingRead): Observable<Answer> {
    const { params = new HttpParams() } = read.request;
    return this.#send(read, { params: params.set('_', Math.random().toString(36).slice(2)) });
  }

  /** Fetch can pass the cache on any origin, with no preflight. */
  #canReload(): boolean {
    return !!this.#window && this.#network.usesFetch();
  }

  /** Asks plainly, and again if the answer may be a cached one and there is a way past it. */
  #sendAndCheck(read: OutgoingRead, known: { hasChangedSince: boolean }): Observable<Answer> {
    const { url, timeout = DEFAULT_TIMEOUT } = read.request;
    // Until such a page has loaded, Chromium gives it whatever is cached, however old.
    const isLoadingAfterBack = this.#wasReachedByHistory && isStillLoading(this.#window);
    const timedOut: Answer = { kind: 'none', error: timeoutError(url), isTimeout: true };

    const check = (answer: Answer): Observable<Answer> => {
      if (!this.#mayBeCached(answer)) return of(answer);
      if (this.#sameOriginUrls.has(read.url)) return this.#sendWithNoCache(read);
      if (!isLoadingAfterBack) return of(answer);
      const lastResort = known.hasChangedSince ? timedOut : answer;
      return waitForLoad(this.#window, timeout).pipe(
        switchMap((hasLoaded) => (hasLoaded ? this.#send(read) : of(lastResort))),
      );
    };
    return this.#send(read).pipe(switchMap(check));
  }

  #mayBeCached(answer: Answer): boolean {
    if (!this.#window || answer.kind !== 'response') return false;
    const directives = headerOf(answer, 'Cache-Control') ?? '';
    if (/no-store/i.test(directives)) return false;
    // After Back, a browser does not revalidate even what says `no-cache`.
    return this.#wasReachedByHistory || hasLifetime(answer, directives);
  }
}

export const HTTP_CACHE: InjectionToken<HttpCache> = /* @__PURE__ */ new InjectionToken(
  'HTTP_CACHE',
  { factory: () => new HttpCache() },
);

/** Some servers refuse a parameter that they do not know. */
function refusesQuery(answer: Answer): boolean {
  return answer.kind !== 'none' && [400, 403, 422].includes(answer.status ?? 0);
}

/** Whether a browser may reuse an answer without asking the server, by RFC 9111. */
function hasLifetime(answer: ServerAnswer, directives: string): boolean {
  if (/stale-while-revalidate/i.test(directives)) return true;
  if (/no-cache|max-age=0\b/i.test(directives)) return false;
  const isDated = !!(headerOf(answer, 'Expires') ?? headerOf(answer, 'Last-Modified'));
  return /max-age/i.test(directives) || isDated || answer.status === 410;
}
