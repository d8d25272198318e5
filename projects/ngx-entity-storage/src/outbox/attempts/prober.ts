import { HttpParams } from '@angular/common/http';
import { inject, Injectable, untracked } from '@angular/core';
import { Answer, isMissing } from '../../http/answers/answer';
import { NETWORK } from '../../http/network/network';
import { ApiRequest, DEFAULT_TIMEOUT, describeRequest } from '../../http/network/request';
import { itemUrlOf } from '../../http/urls/item-url';
import { originOf } from '../../http/urls/paths';
import { collectionOf } from '../../http/writes/write';
import { injectWarnOnce } from '../../storage/dev-warnings';
import { STORAGE_EVENTS } from '../../storage/notices/storage-events';
import { StorageError } from '../../storage/storage-error';
import { RECOVERY } from '../../storage/tokens';
import { fieldOf } from '../../store/entity-id';
import { OUTBOX_PLATFORM } from '../database/outbox-platform';
import { PendingEntry } from '../entries/entry';
import { readable, Setback } from '../entries/setback';
import { randomUuid } from '../ids/random';
import { Services } from '../sending/services';
import { AttemptResult, EntryClient, Success } from './entry-client';

declare const ngDevMode: unknown;

/** Sends a read for the sake of the write that is being delivered. */
export type SendRead = (request: ApiRequest) => Promise<Answer>;

const ERRORS_BEFORE_REPORT = 5;

const LIKELY_CAUSES = {
  none: 'The likely cause is an error page without CORS headers, such as a 413 or a 500.',
  timeout: 'The request took too long.',
  interceptor: 'An interceptor has thrown, or has replaced the error that the server gave.',
};

/** Finds out whether a write that got no status has met an outage, or a fault of its own. */
@Injectable()
export class Prober {
  readonly #client = inject(EntryClient);
  readonly #services = inject(Services);
  readonly #network = inject(NETWORK);
  readonly #events = inject(STORAGE_EVENTS);
  readonly #recovers = inject(RECOVERY);
  readonly #window = inject(OUTBOX_PLATFORM).window;
  readonly #warnOnce = injectWarnOnce();

  /** What a setback really means. One that has a status stays as it is. */
  async explain(entry: PendingEntry, setback: Setback, read: SendRead): Promise<Setback> {
    const { answer } = setback;
    if (!answer || setback.kind === 'unauthorized' || this.#hasStatus(answer)) return setback;

    const isOffline = this.#network.isBrowserOffline();
    const hasThrown = answer.kind === 'interceptor-error' && !isOffline;
    const isTimeout = answer.kind === 'none' && !!answer.isTimeout;
    const changes = {
      ...setback.changes,
      triesWithoutStatus: (entry.triesWithoutStatus ?? 0) + 1,
      timeouts: isTimeout ? (entry.timeouts ?? 0) + 1 : entry.timeouts,
      interceptorErrors: hasThrown ? (entry.interceptorErrors ?? 0) + 1 : entry.interceptorErrors,
    };
    const waiting: Setback = { ...setback, kind: 'outage', changes };
    if (isOffline) return waiting;
    const probe = this.#recovers ? this.#describeProbe(entry) : undefined;
    if (!probe) return { ...setback, changes };
    // One lost connection is too common to be worth a request.
    if (changes.triesWithoutStatus < 2) return waiting;

    const finding = await this.#probe(entry, probe, read, answer);
    const hasThrownTooOften = hasThrown && changes.interceptorErrors === ERRORS_BEFORE_REPORT;
    if (!finding && hasThrownTooOften) this.#reportInterceptor(entry, setback.error);
    return { ...waiting, ...finding };
  }

  /** A delete's 404 may be a sign-in page's, if an interceptor has dropped the URL that answered. */
  async confirm(entry: PendingEntry, success: Success, read: SendRead): Promise<AttemptResult> {
    const { answer } = success;
    const isDoubtful = this.#recovers && !!answer && isMissing(answer.status) && !answer.url;
    const probe = isDoubtful ? this.#describeProbe(entry) : undefined;
    if (!probe) return success;
    return this.#client.obstacleIn(entry, probe.url, await read(probe)) ?? success;
  }

  /** Undefined if the server cannot be reached. */
  async #probe(
    entry: PendingEntry,
    probe: ApiRequest,
    read: SendRead,
    writeAnswer: Answer,
  ): Promise<Partial<Setback> | undefined> {
    const answer = await read(probe);
    const obstacle = this.#client.obstacleIn(entry, probe.url, answer);
    if (obstacle?.kind === 'unauthorized') return obstacle;
    if (obstacle) return this.#findSignInProxy(entry, answer);

    if (await this.#refusesKey(entry, probe, read, answer)) {
      this.#dropKey(entry);
      return { kind: 'mended' };
    }
    const explanation = `The server answers other requests. ${likelyCauseOf(writeAnswer)}`;
    return { kind: 'server-error', explanation };
  }

  /** A URL that the write's service has read, or else that of its collection. */
  #describeProbe(entry: PendingEntry): ApiRequest | undefined {
    if (entry.store === '') {
      const latest = this.#network.latestReads.get(originOf(entry.url));
      return latest && { method: 'GET', ...latest };
    }
    const urls = collectionOf(entry);
    const collection = this.#services.anyOf(entry);
    // An action's own headers may be just what a preflight refuses.
    const options = entry.isAction ? (collection?.options ?? {}) : entry;
    const reads = untracked(() => collection?.cache().logs.get(urls.url).reads);
    // The write's own entity may be what the server fails on.
    const latest = reads?.find((read) => read.kind !== 'entity' || read.id !== `${entry.entityId}`);
    const isById = latest?.kind === 'entity' && !entry.isAction;
    const url = isById ? itemUrlOf(urls, latest.id) : urls.url;
    const fromString = latest?.kind === 'query' ? latest.query : '';
    return describeRequest(options, { method: 'GET', url, params: new HttpParams({ fromString }) });
  }

  /** Angular's service worker makes up a 504, without any header, for a request that got no status. */
  #hasStatus(answer: Answer): boolean {
    if (answer.kind !== 'response') return answer.kind === 'interceptor-error' && !!answer.status;
    const hasWorker = !!this.#window?.navigator.serviceWorker?.controller;
    return !(hasWorker && answer.status === 504 && !answer.headers?.keys().length);
  }

  /** A redirect to another origin fails CORS, and only a request that does not follow it sees it. */
  async #findSignInProxy(
    entry: PendingEntry,
    answer: Answer,
  ): Promise<Partial<Setback> | undefined> {
    const url = answer.kind === 'response' ? answer.url : fieldOf(answer.error, 'url');
    const mayBeRedirected =
      !this.#hasStatus(answer) && !(answer.kind === 'none' && answer.isTimeout);
    if (!mayBeRedirected || typeof url !== 'string' || !this.#client.isSameOrigin(url)) {
      return undefined;
    }
    if (!(await this.#isRedirected(url))) return undefined;

    const explanation = `GET ${url} is redirected to a page that cannot be read`;
    this.#client.reportSignIn(entry, new Error(explanation));
    return { kind: 'unauthorized', explanation: `${explanation}.` };
  }

  async #isRedirected(url: string): Promise<boolean> {
    if (!this.#window?.fetch || untracked(this.#network.workingOffline)) return false;
    const signal = AbortSignal.timeout(DEFAULT_TIMEOUT);
    const sent = this.#window.fetch(url, { redirect: 'manual', cache: 'no-store', signal });
    const response = await sent.catch(() => undefined);
    return response?.type === 'opaqueredirect';
  }

  /** Whether another origin's preflight refuses the header. It is asked twice, to rule out chance. */
  async #refusesKey(
    entry: PendingEntry,
    probe: ApiRequest,
    read: SendRead,
    plainAnswer: Answer,
  ): Promise<boolean> {
    const answeredUrl = plainAnswer.kind === 'response' ? plainAnswer.url : undefined;
    const isOtherOrigin = !!answeredUrl && !this.#client.isSameOrigin(answeredUrl);
    if (!isOtherOrigin || !this.#client.mayDropKey(entry)) return false;

    const isAnsweredWithKey = async (): Promise<boolean> => {
      const headers = { ...probe.headers, 'Idempotency-Key': `"${randomUuid()}"` };
      return this.#hasStatus(await read({ ...probe, headers }));
    };
    const isAnswered = (await isAnsweredWithKey()) || (await isAnsweredWithKey());
    return !isAnswered && !this.#network.isBrowserOffline();
  }

  #dropKey(entry: PendingEntry): void {
    this.#client.dropKey(entry);
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      this.#warnOnce(
        entry.url,
        'Its server refuses the header Idempotency-Key across origins, so writes go without it. Add ' +
          'it to Access-Control-Allow-Headers, or pass withOutbox({ idempotencyKey: false }).',
      );
    }
  }

  #reportInterceptor({ url }: PendingEntry, cause: unknown): void {
    const problem = `a write waits, since an interceptor keeps throwing (${readable(cause)})`;
    this.#events.report(new StorageError('invalid', url, problem, { cause }));
  }
}

function likelyCauseOf(answer: Answer): string {
  if (answer.kind === 'interceptor-error') return LIKELY_CAUSES.interceptor;
  return answer.kind === 'none' && answer.isTimeout ? LIKELY_CAUSES.timeout : LIKELY_CAUSES.none;
}
