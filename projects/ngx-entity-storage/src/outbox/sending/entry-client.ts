import { HttpClient, HttpErrorResponse } from '@angular/common/http';
import { DOCUMENT, inject, Injectable, Injector } from '@angular/core';
import { map, Observable } from 'rxjs';
import { contentOf } from '../../http/answers/answer';
import { Accepted, NotAccepted } from '../../http/answers/judge-write';
import { isRecord, valueAt } from '../../http/json';
import { ApiRequest } from '../../http/network/request';
import { kindOf } from '../../http/writes/write';
import { WRITE_CLIENT } from '../../http/writes/write-client';
import { requestOf, requestUrlOf } from '../../http/writes/write-request';
import { STORAGE_EVENTS } from '../../storage/notices/storage-events';
import { messageOf, StorageError, withAdvice } from '../../storage/storage-error';
import { PendingEntry, SentEntry } from '../entries/entry';
import { baseUrlOf, isRelativeToBase } from '../entries/new-entry';
import { toSent } from '../entries/transitions';
import { OUTBOX_OPTIONS } from '../outbox-options';
import { Services } from './services';

declare const ngDevMode: unknown;

export interface AttemptOptions extends Pick<ApiRequest, 'timeout' | 'mayLeave'> {
  /** The body of an entry that has files. */
  readonly fileBody?: Blob | FormData;
}

export type AttemptResult = NotAccepted | { readonly kind: 'accepted'; readonly entry: SentEntry };

/** Sends one entry with the root `HttpClient`, and judges the answer. */
@Injectable()
export class EntryClient {
  readonly #injector = inject(Injector);
  readonly #document = inject(DOCUMENT);
  readonly #writeClient = inject(WRITE_CLIENT);
  readonly #events = inject(STORAGE_EVENTS);
  readonly #services = inject(Services);
  readonly #options = inject(OUTBOX_OPTIONS);

  /** The client is got late, since its interceptors may themselves inject the outbox. */
  httpClient(): HttpClient {
    return this.#injector.get(HttpClient);
  }

  /** The `Idempotency-Key` that an entry is to carry, if any. */
  idempotencyKeyOf({ url, idempotencyKey }: PendingEntry): string | undefined {
    return (this.#options.idempotencyKey ?? this.#isSameOrigin(url)) ? idempotencyKey : undefined;
  }

  /** Emits once, and never errors. */
  attempt(entry: PendingEntry, options: AttemptOptions): Observable<AttemptResult> {
    const { fileBody, ...limits } = options;
    const described = requestOf(entry, this.idempotencyKeyOf(entry));
    // An interceptor may edit what it is given.
    const body = fileBody ?? structuredClone(described.body);
    const request = { ...described, ...limits, url: this.#urlOf(entry), body };
    const serviceOptions = this.#services.ownerOf(entry)?.options;
    const habits = {
      pauseOn: (error: HttpErrorResponse) => this.#pausesOn(error, entry),
      fromRow: serviceOptions?.fromRow?.bind(serviceOptions),
    };
    return this.#writeClient.attempt(this.httpClient(), { write: entry, request, habits }).pipe(
      map((outcome) => {
        if (outcome.kind === 'sign-in') this.#events.report(signInError(entry, outcome));
        if (outcome.kind !== 'accepted') return outcome;
        const sent = toSent(entry, outcome.acceptance, Date.now());
        if (entry.isAction) return { kind: 'accepted', entry: withResponse(sent, outcome) };
        const lacksFromRow = entry.service?.hasFromRow && !serviceOptions;
        return { kind: 'accepted', entry: lacksFromRow ? withRawRow(sent, outcome) : sent };
      }),
    );
  }

  #pausesOn(error: HttpErrorResponse, { url }: PendingEntry): boolean {
    try {
      return !!this.#options.pauseOn?.(error);
    } catch (cause) {
      const problem = `pauseOn failed (${messageOf(cause)})`;
      this.#events.report(new StorageError('invalid', url, problem, { cause }));
      return false;
    }
  }

  /** Another application on the same origin would resolve a relative URL against its own base. */
  #urlOf(entry: PendingEntry): string {
    const url = requestUrlOf(entry);
    const isOtherApps = entry.baseUrl !== undefined && entry.baseUrl !== baseUrlOf(this.#document);
    if (!isOtherApps || !isRelativeToBase(url)) return url;
    const { pathname, search } = new URL(url, new URL(`${entry.baseUrl}`, this.#document.baseURI));
    return pathname + search;
  }

  #isSameOrigin(url: string): boolean {
    const { baseURI, location } = this.#document;
    try {
      return new URL(url, baseURI).origin === location.origin;
    } catch {
      // Only an interceptor can make sense of this URL, so its origin is unknown.
      return false;
    }
  }
}

function withResponse(sent: SentEntry, { answer }: Accepted): SentEntry {
  return { ...sent, response: contentOf(answer) };
}

/** Keeps the answer's row as it came, until the service that has `fromRow` exists. */
function withRawRow(sent: SentEntry, { answer, fault }: Accepted): SentEntry {
  const row = valueAt(contentOf(answer), sent.itemPath);
  if (!isRecord(row) || fault || kindOf(sent) === 'remove') return sent;
  const hasDoubtfulId = kindOf(sent) === 'create' && sent.service?.derivesIds;
  const realId = hasDoubtfulId ? undefined : sent.realId;
  return { ...sent, realId, item: undefined, unmapped: { row, status: answer.status } };
}

function signInError({ url }: PendingEntry, { error }: NotAccepted): StorageError {
  const fault = new StorageError('invalid', url, messageOf(Object(error).message), {
    cause: error,
  });
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    return withAdvice(fault, 'That is taken for a sign-in page. Sign in, then call flush().');
  }
  return fault;
}
