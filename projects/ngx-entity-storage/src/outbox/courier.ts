import { HttpClient } from '@angular/common/http';
import { DestroyRef, DOCUMENT, inject, Injector } from '@angular/core';
import { Answer } from '../http/answer';
import { DEFAULT_TIMEOUT } from '../http/cached-http-options';
import { urlOf } from '../http/entity-write';
import { Network } from '../http/network';
import { Entry } from './entry';
import { OUTBOX_OPTIONS } from './outbox-options';
import { headersFor } from './prepare';

/** A request gets this many timeouts, so that a slow POST is not cut off and repeated for ever. */
const PATIENCE = 30;

/** A request of the outbox that has left. */
export interface Delivery {
  /** Whether its namespace is still the current one, whose token an interceptor would add. */
  isCurrent(): boolean;
  /** Set at once, while the sender hears of the answer a moment later. */
  answered?: boolean;
  /** Set if the namespace is cleared. The answer is then not kept. */
  dropped?: boolean;
}

/** Turns entries into requests of the root `HttpClient`. */
export class Courier {
  /** The error of the latest rejection, as `HttpClient` gave it, for a caller in this tab. */
  lastFailure?: { id: string; error: unknown };
  readonly #injector = inject(Injector);
  readonly #destroyRef = inject(DestroyRef);
  readonly #network = inject(Network);
  readonly #document = inject(DOCUMENT);
  readonly #options = inject(OUTBOX_OPTIONS);

  /** Whether a write to this URL carries an `Idempotency-Key`. */
  sendsKey(url: string): boolean {
    const { baseURI, location } = this.#document;
    try {
      return this.#options.idempotencyKey ?? new URL(url, baseURI).origin === location.origin;
    } catch {
      // Only an interceptor can make sense of this URL, so its origin is unknown.
      return false;
    }
  }

  send(entry: Entry, delivery: Delivery): Promise<Answer> {
    const { id, method, url, body, timeout = 0 } = entry;
    const request = {
      method,
      url: urlOf(entry),
      // An interceptor may edit what it is given.
      body: structuredClone(body),
      headers: headersFor(entry, this.sendsKey(url)),
      timeout: PATIENCE * Math.max(timeout, DEFAULT_TIMEOUT),
      mayLeave: delivery.isCurrent,
    };
    return new Promise((resolve) => {
      const stop = this.#destroyRef.onDestroy(() => {
        subscription.unsubscribe();
        resolve({ verdict: 'outage', status: 0 });
      });
      // The client is got late, since its interceptors may themselves inject the outbox.
      const subscription = this.#network
        .send(this.#injector.get(HttpClient), request)
        .subscribe((answer) => {
          stop();
          delivery.answered = true;
          this.lastFailure = { id, error: answer.error };
          resolve(answer);
        });
    });
  }
}
