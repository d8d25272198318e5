import {
  FetchBackend,
  HttpBackend,
  HttpClient,
  HttpEvent,
  HttpEventType,
} from '@angular/common/http';
import { computed, inject, InjectionToken, Injector, signal, untracked } from '@angular/core';
import { defer, Observable, of, Subject, Subscriber, Subscription, tap } from 'rxjs';
import { listen } from '../../storage/notices/listen';
import { StorageError } from '../../storage/storage-error';
import { injectWindow, RECOVERY, TIMERS_ALLOWED } from '../../storage/tokens';
import { Answer, isSuccess, toAnswer } from '../answers/answer';
import { mayBePage } from '../answers/html-page';
import { originOf } from '../urls/paths';
import { ErrorStatuses } from './error-statuses';
import { Exchange, limitTime } from './exchange';
import { ApiRequest, timeoutError, toHttpOptions } from './request';

/** A reason to try again: the network may be back, or a request has succeeded. */
export type NetworkHint = 'online' | 'success';

type ReadAddress = Pick<ApiRequest, 'url' | 'params'>;

/** Sends the library's requests, and learns from how they end. */
export class Network {
  readonly #window = injectWindow();
  readonly #injector = inject(Injector);
  readonly #timersAllowed = inject(TIMERS_ALLOWED);
  readonly #recovers = inject(RECOVERY);
  readonly #errorStatuses = this.#recovers ? new ErrorStatuses() : undefined;
  /** Whether a request has found no server since the last one that succeeded. */
  #wasUnreachable = false;

  readonly workingOffline = signal(false);
  readonly reachable = signal(!this.isBrowserOffline());
  readonly isOnline = computed(() => !this.workingOffline() && this.reachable());
  /** For each origin, as it is before any interceptor, the latest read that was answered. */
  readonly latestReads = new Map<string, ReadAddress>();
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
    const { method, url } = request;
    const reportProgress = this.#reportsProgress(request);
    const events = defer(() =>
      http.request(method, url, { ...toHttpOptions(request), reportProgress, observe: 'events' }),
    );
    return this.follow(request, events).pipe(
      tap((answer) => {
        const isAnsweredRead =
          method === 'GET' && answer.kind === 'response' && isSuccess(answer.status);
        if (isAnsweredRead) this.noteRead(request);
      }),
    );
  }

  /** The same for a request that leaves when its events are subscribed to. */
  follow(request: ApiRequest, events: Observable<HttpEvent<unknown>>): Observable<Answer> {
    return new Observable<Answer>((subscriber) =>
      untracked(() => {
        if (!this.workingOffline()) return this.#start(request, events, subscriber);
        const problem = 'the application is working offline';
        const error = new StorageError('offline', request.url, problem);
        return of<Answer>({ kind: 'none', error }).subscribe(subscriber);
      }),
    );
  }

  /** Remembers a read that a server has answered, for the outbox to probe with. */
  noteRead({ url, params }: ReadAddress): void {
    this.latestReads.set(originOf(url), { url, params });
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

  #start(
    request: ApiRequest,
    events: Observable<HttpEvent<unknown>>,
    subscriber: Subscriber<Answer>,
  ): Subscription {
    const { url, mayLeave } = request;
    const exchange = new Exchange();
    const emit = (answer: Answer): void => {
      subscriber.next(answer);
      subscriber.complete();
    };
    const end = (answer: Answer): void => {
      // The transfer cache answers without a request, also where there is no network.
      if (exchange.leftAt !== undefined || answer.kind === 'none' || !this.isBrowserOffline()) {
        this.#updateReachable(answer);
      }
      emit(answer);
    };
    const endWith = (result: unknown): void => end(this.#answerOf(request, exchange, result));
    const giveUp = (): void => {
      if (exchange.lastResponse) endWith(exchange.lastResponse);
      else end({ kind: 'none', error: timeoutError(url), isTimeout: true });
    };

    if (this.#timersAllowed) subscriber.add(limitTime(request, exchange, giveUp));
    return events.subscribe({
      next: (event) => {
        exchange.note(event);
        if (event.type !== HttpEventType.Sent || mayLeave?.() !== false) return;
        const problem = 'the namespace changed before the request left';
        emit({ kind: 'none', error: new StorageError('invalid', url, problem) });
      },
      error: endWith,
      complete: () =>
        endWith(exchange.lastResponse ?? new Error(`An interceptor gave no response for ${url}.`)),
    });
  }

  /** Progress tells a slow answer from none, and what an answer was before an interceptor threw. */
  #reportsProgress(request: ApiRequest): boolean {
    // Fetch drops the text of an answer that is not JSON. Its length tells a page from "Saved".
    if (request.method !== 'GET' && this.usesFetch()) return true;
    return this.#recovers && !wouldGainPreflight(request);
  }

  #answerOf({ method, url }: ApiRequest, exchange: Exchange, result: unknown): Answer {
    const answer = toAnswer(result, exchange);
    if (answer.kind !== 'interceptor-error') return answer;
    const { leftAt, isIncomplete } = exchange;
    // Without progress events, no status is seen even where there was one.
    const isWatched = this.#recovers && leftAt !== undefined;
    const status =
      answer.status ?? (isWatched ? this.#errorStatuses?.find(url, leftAt) : undefined);
    const isOutage = (isWatched && (!status || isIncomplete)) || this.isBrowserOffline();
    return method === 'GET' && isOutage
      ? { kind: 'none', error: answer.error }
      : { ...answer, status };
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

/**
 * XHR reports the progress of a body too, which takes a preflight. A `POST` with no header that
 * needs one may go without, even with JSON, since an interceptor may make a form of that.
 */
function wouldGainPreflight({ method, body, headers = {} }: ApiRequest): boolean {
  const isPreflighted = Object.keys(headers).some((name) =>
    /^(idempotency-key|if-match)$/i.test(name),
  );
  return method === 'POST' && body !== undefined && body !== null && !isPreflighted;
}
