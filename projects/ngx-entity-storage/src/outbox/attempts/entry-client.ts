import { HttpClient, HttpErrorResponse } from '@angular/common/http';
import { DOCUMENT, inject, Injectable, Injector } from '@angular/core';
import { map, Observable } from 'rxjs';
import { Answer, contentOf, ServerAnswer } from '../../http/answers/answer';
import { Accepted, NotAccepted, ServerHabits } from '../../http/answers/judge-write';
import { isRecord, valueAt } from '../../http/json';
import { HTTP_CACHE } from '../../http/network/browser-cache/http-cache';
import { ApiRequest } from '../../http/network/request';
import { collectionOf, kindOf } from '../../http/writes/write';
import { WRITE_CLIENT } from '../../http/writes/write-client';
import { requestOf } from '../../http/writes/write-request';
import { STORAGE_EVENTS } from '../../storage/notices/storage-events';
import { messageOf, StorageError, withAdvice } from '../../storage/storage-error';
import { PendingEntry, SentEntry } from '../entries/entry';
import { baseUrlOf, isRelativeToBase } from '../entries/new-entry';
import { readable, Setback } from '../entries/setback';
import { toSent } from '../entries/transitions';
import { OUTBOX_OPTIONS } from '../outbox-options';
import { Services } from '../sending/services';
import { findObstacle } from './obstacle';

declare const ngDevMode: unknown;

export interface AttemptOptions extends Pick<ApiRequest, 'timeout' | 'mayLeave' | 'isBackground'> {
  /** The body of an entry that has files. */
  readonly fileBody?: Blob | FormData;
}

export type AttemptResult = Setback | Success;

export interface Success {
  readonly kind: 'accepted';
  readonly entry: SentEntry;
  /** Absent if the write was done without a request. */
  readonly answer?: ServerAnswer;
  /** The row that the server had just before, if that is known for certain. */
  readonly before?: object;
}

/** Sends one entry with the root `HttpClient`, and judges the answer. */
@Injectable()
export class EntryClient {
  readonly #injector = inject(Injector);
  readonly #document = inject(DOCUMENT);
  readonly #writeClient = inject(WRITE_CLIENT);
  readonly #events = inject(STORAGE_EVENTS);
  readonly #services = inject(Services);
  readonly #options = inject(OUTBOX_OPTIONS);
  readonly #httpCache = inject(HTTP_CACHE);
  /** The collections, and the URLs of actions, whose server refuses an `Idempotency-Key`. */
  readonly #keylessUrls = new Set<string>();

  /** The client is got late, since its interceptors may themselves inject the outbox. */
  httpClient(): HttpClient {
    return this.#injector.get(HttpClient);
  }

  /** The `Idempotency-Key` that an entry is to carry, if any. */
  idempotencyKeyOf(entry: PendingEntry): string | undefined {
    const isWanted = this.#options.idempotencyKey ?? this.isSameOrigin(entry.url);
    const isRefused = this.#keylessUrls.has(collectionOf(entry).url);
    return isWanted && !isRefused ? entry.idempotencyKey : undefined;
  }

  /** Whether an entry carries its key only by default, and may go without. */
  mayDropKey(entry: PendingEntry): boolean {
    return this.#options.idempotencyKey === undefined && !!this.idempotencyKeyOf(entry);
  }

  /** Leaves the key off the writes to an entry's collection, until the page reloads. */
  dropKey(entry: PendingEntry): void {
    this.#keylessUrls.add(collectionOf(entry).url);
  }

  /** Reads something for an entry's sake, past the caches. Its success wakes nobody. */
  read(entry: PendingEntry, request: ApiRequest): Observable<Answer> {
    const url = this.#resolve(request.url, entry);
    const fresh = { ...request, url, isBackground: true };
    return this.#httpCache.getFresh(this.httpClient(), fresh, collectionOf(entry).url);
  }

  /** What the answer to such a read means for the write, if that has to wait for it. */
  obstacleIn(entry: PendingEntry, askedUrl: string, answer: Answer): NotAccepted | undefined {
    const obstacle = findObstacle(askedUrl, answer, this.#habitsOf(entry), Date.now());
    if (obstacle?.isRedirect) this.reportSignIn(entry, obstacle.error);
    return obstacle;
  }

  reportSignIn(entry: PendingEntry, cause: unknown): void {
    this.#events.report(signInError(entry, cause));
  }

  isSameOrigin(url: string): boolean {
    const { baseURI, location } = this.#document;
    try {
      return new URL(url, baseURI).origin === location.origin;
    } catch {
      // Only an interceptor can make sense of this URL, so its origin is unknown.
      return false;
    }
  }

  /** Emits once, and never errors. */
  attempt(entry: PendingEntry, options: AttemptOptions): Observable<AttemptResult> {
    const { fileBody, ...limits } = options;
    const described = requestOf(entry, this.idempotencyKeyOf(entry));
    // An interceptor may edit what it is given.
    const body = fileBody ?? structuredClone(described.body);
    const request = { ...described, ...limits, url: this.#resolve(described.url, entry), body };
    const habits = this.#habitsOf(entry);
    return this.#writeClient.attempt(this.httpClient(), { write: entry, request, habits }).pipe(
      map((outcome) => {
        if (outcome.kind === 'sign-in') this.reportSignIn(entry, outcome.error);
        if (outcome.kind !== 'accepted') return outcome;
        const lacksFromRow = !!entry.service?.hasFromRow && !habits.fromRow;
        const sent = sentEntryOf(entry, outcome, { lacksFromRow });
        return { kind: 'accepted', entry: sent, answer: outcome.answer };
      }),
    );
  }

  #habitsOf(entry: PendingEntry): ServerHabits {
    const options = this.#services.ownerOf(entry)?.options;
    return {
      pauseOn: (error) => this.#pausesOn(error, entry),
      fromRow: options?.fromRow?.bind(options),
    };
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
  #resolve(url: string, entry: PendingEntry): string {
    const isOtherApps = entry.baseUrl !== undefined && entry.baseUrl !== baseUrlOf(this.#document);
    if (!isOtherApps || !isRelativeToBase(url)) return url;
    const { pathname, search } = new URL(url, new URL(`${entry.baseUrl}`, this.#document.baseURI));
    return pathname + search;
  }
}

function sentEntryOf(
  entry: PendingEntry,
  outcome: Accepted,
  { lacksFromRow }: { lacksFromRow: boolean },
): SentEntry {
  const sent = toSent(entry, outcome.acceptance, Date.now());
  if (entry.isAction) return { ...sent, response: contentOf(outcome.answer) };
  return lacksFromRow ? withRawRow(sent, outcome) : sent;
}

/** Keeps the answer's row as it came, until the service that has `fromRow` exists. */
function withRawRow(sent: SentEntry, { answer, fault }: Accepted): SentEntry {
  const row = valueAt(contentOf(answer), sent.itemPath);
  if (!isRecord(row) || fault || kindOf(sent) === 'remove') return sent;
  const hasDoubtfulId = kindOf(sent) === 'create' && sent.service?.derivesIds;
  const realId = hasDoubtfulId ? undefined : sent.realId;
  return { ...sent, realId, item: undefined, unmapped: { row, status: answer.status } };
}

function signInError({ url }: PendingEntry, cause: unknown): StorageError {
  const fault = new StorageError('invalid', url, readable(cause), { cause });
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    return withAdvice(fault, 'That is taken for a sign-in page. Sign in, then call flush().');
  }
  return fault;
}
