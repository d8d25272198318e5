import { HttpContext, HttpRequest, HttpResponse } from '@angular/common/http';
import { inject, untracked } from '@angular/core';
import { map, Observable, of, switchMap } from 'rxjs';
import { isSuccess, toAnswer } from '../../http/answers/answer';
import { leadsToSignIn } from '../../http/urls/paths';
import { NAMESPACE } from '../../storage/namespace';
import { SHARED_PREFIX } from '../../storage/web-storage/keys';
import { Claim, CLAIMS, CopyOwner } from '../copies/claims';
import { expiryOf } from '../copies/copy';
import { OfflineReadsSettings } from './offline-reads-options';
import { RESPONSE_COPIES } from './response-copies';
import { copyUrlOf, responseToJson } from './saved-response';

type Found = Observable<HttpResponse<unknown> | undefined>;

/**
 * Who had asked, for each request that has just failed. An earlier interceptor may send it again,
 * even with the last user's token, and every clone of a request has the same context.
 */
export type FailedRequests = WeakMap<HttpContext, { url: string; owner: CopyOwner | null }>;

/** The place of one request's copy. It belongs to the namespace that asked. */
export class CopySlot {
  readonly url: string;
  readonly #copies = inject(RESPONSE_COPIES);
  readonly #claims = inject(CLAIMS);
  readonly #namespace = inject(NAMESPACE);
  readonly #settings: OfflineReadsSettings;
  readonly #context: HttpContext;
  readonly #failed: FailedRequests;
  /** Null if no namespace was known, or the request has left for another. Nothing is kept then. */
  #owner: CopyOwner | null;

  /** Must be called in an injection context. */
  constructor(
    request: HttpRequest<unknown>,
    settings: OfflineReadsSettings,
    failed: FailedRequests,
  ) {
    this.url = copyUrlOf(request);
    this.#settings = settings;
    this.#context = request.context;
    this.#failed = failed;

    const firstTry = failed.get(request.context);
    failed.delete(request.context);
    this.#owner = firstTry?.url === this.url ? firstTry.owner : this.#currentOwner();
  }

  /** Must be followed by `close`. */
  open(): Claim | undefined {
    return this.#owner ? this.#claims.open(this.#owner, this.#owner.prefix + this.url) : undefined;
  }

  close(claim: Claim | undefined): void {
    if (claim) this.#claims.close(claim);
  }

  /** Each time the request leaves, it may do so with the next user's token. */
  noteLeft(): void {
    if (!this.#isOwnerCurrent()) this.#owner = null;
  }

  noteFailed(): void {
    this.#failed.set(this.#context, { url: this.url, owner: this.#owner });
  }

  /** The copy, unless the user who asked has gone. */
  find(): Found {
    if (!this.#owner) return of(undefined);
    return this.#copies
      .find(this.#owner.prefix, this.url, this.#settings.ttl)
      .pipe(map((copy) => (this.#isOwnerCurrent() ? copy : undefined)));
  }

  /** The same, or else a copy outside any namespace, as a later interceptor may have kept. */
  findAny(): Found {
    const findShared = (): Found => this.#copies.find(SHARED_PREFIX, this.url, Infinity);
    return this.find().pipe(switchMap((copy) => (copy ? of(copy) : findShared())));
  }

  /** A response as it is now, before the application can change its body. */
  snapshot(response: HttpResponse<unknown>): string | undefined {
    try {
      return this.#owner ? responseToJson(this.url, response, this.#settings.headers) : undefined;
    } catch (error) {
      this.report(error);
      return undefined;
    }
  }

  keep(claim: Claim, json: string): void {
    if (!this.#owner || !this.#claims.redeem(claim)) return;
    const { ttl, max } = this.#settings;
    this.#copies.put(claim, this.url, { order: claim.order, expires: expiryOf(ttl), max, json });
  }

  /**
   * Whether an answer says that the session is over, for a copy outside any namespace. That copy
   * would otherwise go on starting the application as the last user.
   */
  endsWithSession(failure: unknown, status: number | undefined): boolean {
    if (this.#settings.namespaced) return false;
    // Django REST framework answers an ended session with 403.
    if (status === 401 || status === 403) return true;
    const answer = toAnswer(failure);
    if (answer.kind !== 'response' || !isSuccess(answer.status)) return false;
    return leadsToSignIn(this.url, answer.url ?? this.url);
  }

  remove(claim: Claim): void {
    if (this.#owner && this.#claims.redeem(claim)) this.#copies.remove(claim.prefix, this.url);
  }

  report(error: unknown): void {
    this.#copies.report(this.url, error);
  }

  #isOwnerCurrent(): boolean {
    const current = this.#currentOwner();
    const owner = this.#owner;
    return !!owner && owner.prefix === current?.prefix && owner.clearings === current.clearings;
  }

  #currentOwner(): CopyOwner | null {
    return untracked(() => {
      try {
        const prefix = this.#settings.namespaced ? this.#namespace() : SHARED_PREFIX;
        return prefix === null ? null : this.#claims.ownerOf(prefix);
      } catch (error) {
        // The request is the application's own, and must not fail for this.
        this.report(error);
        return null;
      }
    });
  }
}
