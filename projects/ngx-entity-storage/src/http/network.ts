import { HttpClient, HttpErrorResponse, HttpEventType, HttpParams } from '@angular/common/http';
import { Injectable, signal, untracked } from '@angular/core';
import { Observable, Subject } from 'rxjs';
import { LONGEST_DELAY } from '../storage/alarm';
import { listen } from '../storage/listen';
import { StorageError } from '../storage/storage-error';
import { injectWindow } from '../storage/tokens';
import { Answer, toAnswer } from './answer';

export interface NetworkRequest {
  readonly method: string;
  readonly url: string;
  readonly timeout: number;
  readonly body?: unknown;
  readonly params?: HttpParams;
  readonly headers?: Record<string, string>;
  /** Asked each time the request leaves, which an interceptor can delay. False cancels it. */
  readonly mayLeave?: () => boolean;
}

/** Sends the library's requests, and learns from how they end. */
@Injectable({ providedIn: 'root' })
export class Network {
  readonly #window = injectWindow();
  readonly workingOffline = signal(false);
  readonly reachable = signal(this.#window?.navigator.onLine !== false);
  /** Reasons to try again: the network may be back, or a server has answered 2xx. */
  readonly hints = new Subject<'online' | 'success'>();

  constructor() {
    listen(this.#window, 'offline', () => this.reachable.set(false));
    listen(this.#window, 'online', () => {
      this.reachable.set(true);
      this.hints.next('online');
    });
  }

  /** Emits one answer, however the request ends. It never errors. */
  send(http: HttpClient, request: NetworkRequest): Observable<Answer> {
    const { method, url, timeout, mayLeave, ...options } = request;
    return new Observable<Answer>((subscriber) =>
      untracked(() => {
        const emit = (answer: Answer): void => {
          subscriber.next(answer);
          subscriber.complete();
        };
        if (this.workingOffline()) {
          const error = new StorageError('offline', url, 'the application is working offline');
          return emit({ verdict: 'outage', status: 0, error });
        }
        const end = (result: unknown): void => emit(this.#learn(toAnswer(result, url)));
        // An interceptor may answer from a cache first, and then with the server's response.
        let response: unknown;
        const timer = setTimeout(
          () => end(response ?? new HttpErrorResponse({ url, status: 0, statusText: 'Timeout' })),
          Math.min(timeout, LONGEST_DELAY),
        );
        subscriber.add(() => clearTimeout(timer));
        return http.request(method, url, { ...options, observe: 'events' }).subscribe({
          next: (event) => {
            if (event.type === HttpEventType.Response) response = event;
            const unwanted = event.type === HttpEventType.Sent && mayLeave?.() === false;
            if (unwanted) emit({ verdict: 'outage', status: 0 });
          },
          error: end,
          complete: () => end(response ?? new Error(`An interceptor gave no response for ${url}.`)),
        });
      }),
    );
  }

  #learn(answer: Answer): Answer {
    const { verdict, status } = answer;
    // Angular's service worker turns no network into 504.
    if (verdict === 'outage') this.reachable.set(status >= 400 && status !== 504);
    else if (status) this.reachable.set(true);
    if (verdict === 'ok') this.hints.next('success');
    return answer;
  }
}
