import {
  FetchBackend,
  HttpBackend,
  HttpClient,
  HttpErrorResponse,
  HttpEvent,
  HttpEventType,
} from '@angular/common/http';
import { inject, InjectionToken, Injector, signal, untracked } from '@angular/core';
import { Observable, of, Subject, Subscriber, Subscription } from 'rxjs';
import { listen } from '../../storage/notices/listen';
import { StorageError } from '../../storage/storage-error';
import { LONGEST_DELAY } from '../../storage/timing/alarm';
import { injectWindow, TIMERS_ALLOWED } from '../../storage/tokens';
import { Answer, isSuccess, toAnswer } from '../answers/answer';
import { mayBePage } from '../answers/html-page';
import { originOf } from '../urls/paths';
import { ApiRequest, DEFAULT_TIMEOUT, toHttpOptions } from './request';

/** A reason to try again: the network may be back, or a request has succeeded. */
export type NetworkHint = 'online' | 'success';

/** Sends the library's requests, and learns from how they end. */
export class Network {
  readonly #window = injectWindow();
  readonly #injector = inject(Injector);
  readonly #timersAllowed = inject(TIMERS_ALLOWED);
  /** Whether a request has found no server since the last one that succeeded. */
  #wasUnreachable = false;

  readonly workingOffline = signal(false);
  readonly reachable = signal(!this.isBrowserOffline());
  /** For each origin, as it is before any interceptor, the latest read that was answered. */
  readonly latestReads = new Map<string, ApiRequest>();
  readonly hints = new Subject<NetworkHint>();

  constructor() {
    listen(this.#window, 'offline', () => this.reachable.set(false));
    listen(this.#window, 'online', () => {
      this.reachable.set(true);
      this.hints.next('online');
    });
  }

  /** Emits when the network may be back after a time without it. */
  readonly returns = new Observable<void>((subscriber) =>
    this.hints.subscribe((hint) => {
      if (hint === 'online' || this.#wasUnreachable) subscriber.next();
    }),
  );

  /** Emits one answer, however the request ends. It never errors. */
  send(http: HttpClient, request: ApiRequest): Observable<Answer> {
    return new Observable<Answer>((subscriber) =>
      untracked(() => {
        if (!this.workingOffline()) return this.#start(http, request, subscriber);
        const error = new StorageError(
          'offline',
          request.url,
          'the application is working offline',
        );
        return of<Answer>({ kind: 'none', error }).subscribe(subscriber);
      }),
    );
  }

  /** Called once an answer is known to be the server's own, and not a sign-in page's. */
  noteSuccess(): void {
    this.reachable.set(true);
    this.hints.next('success');
    this.#wasUnreachable = false;
  }

  /** The browser is right when it says this, and often wrong when it says that it is online. */
  isBrowserOffline(): boolean {
    return this.#window?.navigator.onLine === false;
  }

  usesFetch(): boolean {
    return this.#injector.get(HttpBackend, null) instanceof FetchBackend;
  }

  #start(http: HttpClient, request: ApiRequest, subscriber: Subscriber<Answer>): Subscription {
    const { method, url, timeout = DEFAULT_TIMEOUT, mayLeave } = request;
    // An interceptor may answer from a cache first, and then with the server's response.
    let lastResponse: unknown;
    let receivedBytes: number | undefined;

    const emit = (answer: Answer): void => {
      subscriber.next(answer);
      subscriber.complete();
    };
    const end = (result: unknown): void => {
      const answer = toAnswer(result, receivedBytes);
      this.#updateReachable(answer);
      const isRead = method === 'GET' && answer.kind === 'response' && isSuccess(answer.status);
      if (isRead) this.latestReads.set(originOf(url), request);
      emit(answer);
    };
    const onEvent = (event: HttpEvent<unknown>): void => {
      if (event.type === HttpEventType.Response) lastResponse = event;
      if (event.type === HttpEventType.DownloadProgress) receivedBytes = event.loaded;
      if (event.type === HttpEventType.Sent && mayLeave?.() === false) {
        const problem = 'the namespace changed before the request left';
        emit({ kind: 'none', error: new StorageError('invalid', url, problem) });
      }
    };

    if (this.#timersAllowed) {
      const giveUp = (): void => {
        if (lastResponse) return end(lastResponse);
        const error = new HttpErrorResponse({ url, status: 0, statusText: 'Timeout' });
        const answer = { kind: 'none', error, isTimeout: true } as const;
        this.#updateReachable(answer);
        emit(answer);
      };
      const timer = setTimeout(giveUp, Math.min(timeout, LONGEST_DELAY));
      subscriber.add(() => clearTimeout(timer));
    }
    // Fetch drops the text of an answer that is not JSON. Its length tells a page from "Saved".
    const reportProgress = method !== 'GET' && this.usesFetch();
    const options = { ...toHttpOptions(request), reportProgress, observe: 'events' } as const;
    return http.request(method, url, options).subscribe({
      next: onEvent,
      error: end,
      complete: () => end(lastResponse ?? new Error(`An interceptor gave no response for ${url}.`)),
    });
  }

  #updateReachable(answer: Answer): void {
    if (answer.kind === 'interceptor-error') return;
    const isReachable = answer.kind === 'response' && !standsInForServer(answer);
    this.reachable.set(isReachable);
    this.#wasUnreachable ||= !isReachable;
  }
}

export const NETWORK: InjectionToken<Network> = /* @__PURE__ */ new InjectionToken('NETWORK', {
  factory: () => new Network(),
});

/** A Wi-Fi login answers with a page, and Angular's service worker turns no network into 504. */
function standsInForServer(answer: Answer & { kind: 'response' }): boolean {
  return answer.status === 504 || (isSuccess(answer.status) && mayBePage(answer));
}
