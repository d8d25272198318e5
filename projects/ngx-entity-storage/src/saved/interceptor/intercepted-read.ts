import { HttpErrorResponse, HttpEvent, HttpEventType, HttpResponse } from '@angular/common/http';
import { untracked } from '@angular/core';
import { concatWith, NEVER, Observable, Subscriber, Subscription, tap } from 'rxjs';
import { isMissing, toAnswer } from '../../http/answers/answer';
import { Network } from '../../http/network/network';
import { askNext, Reply, Slow } from '../../http/reads/ask-server';
import { judgeRead } from '../../http/reads/judge-read';
import { LONGEST_DELAY } from '../../storage/timing/alarm';
import { Claim } from '../copies/claims';
import { CopySlot } from './copy-slot';
import { savedAt } from './saved-response';

/** Once the copy is given, the request goes on, or a slow server could never renew it. */
const LONGEST_SILENCE = 120_000;

/** What the subscriptions to one intercepted request have in common. */
export interface Interception {
  readonly slot: CopySlot;
  readonly network: Network;
  /** The rest of the chain. */
  readonly events: Observable<HttpEvent<unknown>>;
  /** Undefined where no timer may start. */
  readonly timeout: number | undefined;
  /** Whether the application itself has asked for progress events. */
  readonly wantsProgress: boolean;
  /** Whether an answer that comes without a request may be from Angular's transfer cache. */
  readonly mayBeTransferred: boolean;
}

/** One subscription to a request that matches. It passes on all that no copy stands in for. */
export class InterceptedRead {
  readonly #interception: Interception;
  readonly #slot: CopySlot;
  readonly #claim: Claim | undefined;
  readonly #app: Subscriber<HttpEvent<unknown>>;
  /** Unsubscribing cancels the request. */
  readonly #request = new Subscription();
  #timer?: ReturnType<typeof setTimeout>;
  #hasLeft = false;
  #hasHeard = false;
  #hasResponded = false;
  /** True once the application has its copy, and the request goes on only to renew that. */
  #isRenewing = false;
  /** The latest good answer, which is stored after the application has had it. */
  #answer?: { readonly json: string | undefined; readonly isTransferred: boolean };
  /** How the read would have ended without this interceptor. Working offline, there is no such end. */
  #ownEnd?: { readonly error: unknown } | HttpResponse<unknown>;

  constructor(interception: Interception, app: Subscriber<HttpEvent<unknown>>) {
    this.#interception = interception;
    this.#slot = interception.slot;
    this.#claim = this.#slot.open();
    this.#app = app;
  }

  start(): void {
    const { network, events, timeout } = this.#interception;
    this.#request.add(() => untracked(() => this.#finish()));
    this.#wait(timeout, () => this.#onTimeout());

    const failures = events.pipe(
      tap({
        next: (event) => untracked(() => this.#onEvent(event)),
        error: (error: unknown) => (this.#ownEnd = { error }),
        complete: () => this.#complete(),
      }),
      // A good answer is dealt with as it passes, since the application may not wait for the end.
      concatWith(NEVER),
    );
    // The time limit is this class's own, since it holds only where there is a copy.
    const request = { method: 'GET', url: this.#slot.url, timeout: Infinity };
    const replies = askNext(network, { request, decode: () => undefined }, failures);
    this.#request.add(replies.subscribe((reply) => untracked(() => this.#onFailure(reply))));
    this.#app.add(() => {
      if (!this.#isRenewing) this.#request.unsubscribe();
    });
  }

  #onEvent(event: HttpEvent<unknown>): void {
    const { type } = event;
    const isProgress =
      type === HttpEventType.ResponseHeader || type === HttpEventType.DownloadProgress;
    if (type === HttpEventType.Sent) {
      this.#hasLeft = true;
      this.#slot.noteLeft();
    }
    if (type === HttpEventType.Response) this.#onResponse(event);
    this.#hasHeard ||= isProgress;

    if (this.#isRenewing) this.#limitSilence();
    else if (!isProgress || this.#interception.wantsProgress) this.#app.next(event);
  }

  /** It throws a response that is not the server's own answer, so that it counts as a failure. */
  #onResponse(response: HttpResponse<unknown>): void {
    const { url } = this.#slot;
    if (judgeRead({ url }, url, toAnswer(response)).kind !== 'data') {
      this.#ownEnd = response;
      throw response;
    }
    this.#hasResponded = true;
    const isLaterInterceptorsCopy = savedAt(response) !== null;
    if (isLaterInterceptorsCopy) return;
    this.#interception.network.noteRead({ url });
    const isTransferred = this.#interception.mayBeTransferred && !this.#hasLeft;
    this.#answer = { json: this.#slot.snapshot(response), isTransferred };
  }

  #onTimeout(): void {
    const giveCopy = (copy: HttpResponse<unknown> | undefined): void => {
      if (!copy || this.#hasResponded || this.#ownEnd) return;
      if (!this.#hasHeard) this.#interception.network.reachable.set(false);
      this.#isRenewing = true;
      this.#limitSilence();
      this.#respond(copy);
    };
    this.#request.add(this.#slot.find().subscribe(giveCopy));
  }

  #onFailure(reply: Reply<undefined> | Slow): void {
    if (reply.kind === 'data' || reply.kind === 'slow') return;
    this.#answer = undefined;
    const failure = this.#ownEnd instanceof HttpResponse ? this.#ownEnd : this.#ownEnd?.error;
    const status = reply.kind === 'refused' ? reply.status : undefined;
    const isGone =
      reply.kind === 'missing' ||
      isMissing(status ?? 0) ||
      this.#slot.endsWithSession(failure, status);
    if (isGone && this.#claim) this.#slot.remove(this.#claim);

    const end = (copy?: HttpResponse<unknown>): void => {
      if (copy && reply.kind === 'unusable') this.#slot.report(reply.error);
      if (copy) this.#respond(copy);
      else this.#fail(reply.error);
      this.#request.unsubscribe();
    };
    if (this.#isRenewing) return this.#request.unsubscribe();
    if (isGone || reply.kind === 'refused' || this.#hasResponded) return end();
    // Working offline, the request reaches no later interceptor that could give its own copy.
    const isWorkingOffline = !this.#ownEnd;
    const found = isWorkingOffline ? this.#slot.findAny() : this.#slot.find();
    this.#request.add(found.subscribe(end));
  }

  #respond(response: HttpResponse<unknown>): void {
    this.#app.next(response);
    this.#app.complete();
  }

  #fail(error: unknown): void {
    this.#slot.noteFailed();
    if (this.#ownEnd instanceof HttpResponse) return this.#respond(this.#ownEnd);
    if (this.#ownEnd) return this.#app.error(this.#ownEnd.error);
    // The application is working offline. Its handlers know this error, from having no network.
    const { url } = this.#slot;
    this.#app.error(new HttpErrorResponse({ url, status: 0, statusText: 'Offline', error }));
  }

  #complete(): void {
    this.#app.complete();
    this.#request.unsubscribe();
  }

  #finish(): void {
    clearTimeout(this.#timer);
    const claim = this.#claim;
    const { json, isTransferred } = this.#answer ?? {};
    const keep = (): void => {
      if (claim && json) this.#slot.keep(claim, json);
    };
    if (isTransferred) {
      // It may be as old as the build, so it replaces no copy and proves no connection.
      this.#slot.find().subscribe((copy) => copy ?? keep());
    } else if (this.#answer) {
      keep();
      this.#interception.network.noteSuccess();
    }
    this.#slot.close(claim);
  }

  #limitSilence(): void {
    this.#wait(LONGEST_SILENCE, () => this.#request.unsubscribe());
  }

  #wait(time: number | undefined, then: () => void): void {
    clearTimeout(this.#timer);
    if (time === undefined || time === Infinity) return;
    this.#timer = setTimeout(then, Math.min(time, LONGEST_DELAY));
  }
}
