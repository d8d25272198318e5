import { HttpClient } from '@angular/common/http';
import { DOCUMENT, inject, InjectionToken } from '@angular/core';
import { Observable, of, switchMap, tap } from 'rxjs';
import { HAS_HTTP_CACHE, injectWindow } from '../../storage/tokens';
import { Answer, headerOf, ServerAnswer } from '../answers/answer';
import { LastChanges } from './last-changes';
import { NETWORK } from './network';
import { ApiRequest } from './request';

/** What decides whether a cached answer to a read could be out of date. */
export interface ReadHistory {
  /** The collection's URL. */
  readonly url: string;
  readonly namespace: string | null;
  /** When the same read was last made, or 0. */
  readonly lastReadAt: number;
  /** When the copy that the caller holds was asked for, if it holds one. 0 if that is not known. */
  readonly cachedAt?: number;
  /** When a write to the same store was last accepted, if one ever was. */
  readonly writtenAt: number | undefined;
}

/** Gets a read past the browser's HTTP cache and Angular's transfer cache, where it has to. */
export class HttpCache {
  readonly lastChanges = new LastChanges();

  readonly #network = inject(NETWORK);
  readonly #document = inject(DOCUMENT);

  readonly #window = inject(HAS_HTTP_CACHE) ? injectWindow() : null;
  readonly #wasReachedByHistory = wasReachedByHistory(this.#window);
  /** The collections whose answers came from the page's own origin. */
  readonly #sameOriginUrls = new Set<string>();

  /** Sends a read. */
  get(http: HttpClient, request: ApiRequest, history: ReadHistory): Observable<Answer> {
    const { url, namespace, lastReadAt, writtenAt } = history;
    const send = (options?: Partial<ApiRequest>): Observable<Answer> =>
      this.#network
        .send(http, { ...request, ...options })
        .pipe(tap((answer) => this.noteOrigin(url, answer)));

    const readerSince = namespace === '' ? undefined : this.lastChanges.noteReader(namespace);
    const changes = [writtenAt, this.lastChanges.writtenAt(), readerSince];
    const hasChangedSince = changes.some((time) => time !== undefined && time >= lastReadAt);
    const mustRevalidate = hasChangedSince || this.#wasReachedByHistory;
    // A prerendered page brings the same old answers each time it is loaded.
    const isTransferStale =
      writtenAt !== undefined ||
      this.#wasReachedByHistory ||
      (namespace !== '' && this.lastChanges.hasReaderChanged);
    const transferCache = isTransferStale ? false : undefined;
    if (!mustRevalidate) return send({ transferCache });

    // The header would bring on a preflight across origins. Fetch has a way that does not.
    const revalidating = { transferCache: false, headers: noCache(request) } as const;
    if (this.#sameOriginUrls.has(url)) return send(revalidating);
    if (isTransferStale && this.#window && this.#network.usesFetch()) {
      return send({ transferCache, cache: 'reload' });
    }
    return send({ transferCache }).pipe(
      switchMap((answer) => {
        const shouldAskAgain = this.#sameOriginUrls.has(url) && this.#mayBeCached(answer);
        return shouldAskAgain ? send(revalidating) : of(answer);
      }),
    );
  }

  /** Sends a read that only the server itself may answer, such as a probe or a read-back. */
  getFresh(http: HttpClient, request: ApiRequest, url: string): Observable<Answer> {
    return this.get(http, request, { url, namespace: '', lastReadAt: 0, writtenAt: Infinity });
  }

  /** Learns from an answer's final URL where interceptors send a collection's requests. */
  noteOrigin(url: string, answer: Answer): void {
    if (answer.kind !== 'response' || !answer.url?.includes('://')) return;
    const isSameOrigin = answer.url.startsWith(`${this.#document.location?.origin}/`);
    if (isSameOrigin && !answer.redirected) this.#sameOriginUrls.add(url);
    if (!isSameOrigin) this.#sameOriginUrls.delete(url);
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

function noCache({ headers }: ApiRequest): Record<string, string> {
  return { ...headers, 'Cache-Control': 'no-cache' };
}

/** Whether a browser may reuse an answer without asking the server, by RFC 9111. */
function hasLifetime(answer: ServerAnswer, directives: string): boolean {
  if (/stale-while-revalidate/i.test(directives)) return true;
  if (/no-cache|max-age=0\b/i.test(directives)) return false;
  const isDated = !!(headerOf(answer, 'Expires') ?? headerOf(answer, 'Last-Modified'));
  return /max-age/i.test(directives) || isDated || answer.status === 410;
}

function wasReachedByHistory(window: Window | null): boolean {
  const [navigation] = window?.performance?.getEntriesByType?.('navigation') ?? [];
  return (navigation as PerformanceNavigationTiming | undefined)?.type === 'back_forward';
}
