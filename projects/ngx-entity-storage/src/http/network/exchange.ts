import { HttpEvent, HttpEventType, HttpHeaderResponse } from '@angular/common/http';
import { LONGEST_DELAY } from '../../storage/timing/alarm';
import { Progress } from '../answers/answer';
import { ApiRequest, DEFAULT_TIMEOUT } from './request';

/** What the events of one request have told so far. */
export class Exchange implements Progress {
  /** When the request last left, by `performance.now()`. */
  leftAt?: number;
  /** The server's status and headers. Only a request that reports its progress tells them. */
  head?: HttpHeaderResponse;
  receivedBytes?: number;
  /** Whether fewer bytes have come than the server has announced. */
  isIncomplete = false;
  /** When a part of the answer last arrived. */
  heardAt = -Infinity;
  /** An interceptor may answer from a cache first, and then with the server's response. */
  lastResponse?: unknown;

  note(event: HttpEvent<unknown>): void {
    switch (event.type) {
      case HttpEventType.Sent:
        this.leftAt = performance.now();
        // An interceptor may send it again, as after renewing a token.
        this.head = this.receivedBytes = undefined;
        break;
      case HttpEventType.ResponseHeader:
        this.head = event;
        this.heardAt = Date.now();
        break;
      case HttpEventType.DownloadProgress:
        this.receivedBytes = event.loaded;
        this.isIncomplete = event.loaded < (event.total ?? 0);
        this.heardAt = Date.now();
        break;
      case HttpEventType.Response:
        this.lastResponse = event;
    }
  }
}

/**
 * Calls `giveUp` once the request's time is up, which for a read starts anew with each part of the
 * answer. It gives the function that stops the clock.
 */
export function limitTime(request: ApiRequest, exchange: Exchange, giveUp: () => void): () => void {
  const { method, timeout = DEFAULT_TIMEOUT, onSlow } = request;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isSlow = false;

  const check = (): void => {
    const timeLeft = method === 'GET' ? exchange.heardAt + timeout - Date.now() : 0;
    if (timeLeft <= 0) return giveUp();
    timer = setTimeout(check, timeLeft);
    if (!isSlow) onSlow?.();
    isSlow = true;
  };
  if (timeout !== Infinity) timer = setTimeout(check, Math.min(timeout, LONGEST_DELAY));
  return () => clearTimeout(timer);
}
