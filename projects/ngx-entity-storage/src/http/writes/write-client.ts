import { HttpClient } from '@angular/common/http';
import { inject, InjectionToken } from '@angular/core';
import { map, Observable } from 'rxjs';
import { injectWarnOnce, WarnOnce } from '../../storage/dev-warnings';
import { STORAGE_EVENTS } from '../../storage/notices/storage-events';
import { contentOf, isMissing } from '../answers/answer';
import { Accepted, judgeWrite, ServerHabits, WriteOutcome } from '../answers/judge-write';
import { findPath } from '../json';
import { HTTP_CACHE } from '../network/browser-cache/http-cache';
import { NETWORK } from '../network/network';
import { ApiRequest } from '../network/request';
import { kindOf, Write } from './write';
import { warnIfUnconditional } from './write-request';

declare const ngDevMode: unknown;

/** One try at a write. */
export interface WriteAttempt {
  readonly write: Write;
  readonly request: ApiRequest;
  readonly habits: ServerHabits;
}

/** Sends a write and judges the answer. Every write comes this way, with the outbox or without. */
export class WriteClient {
  readonly #network = inject(NETWORK);
  readonly #httpCache = inject(HTTP_CACHE);
  readonly #events = inject(STORAGE_EVENTS);
  readonly #warnOnce = injectWarnOnce();

  /** Emits once, and never errors. */
  attempt(http: HttpClient, { write, request, habits }: WriteAttempt): Observable<WriteOutcome> {
    if (typeof ngDevMode === 'undefined' || ngDevMode) warnIfUnconditional(write, this.#warnOnce);
    return this.#network.send(http, request).pipe(
      map((answer) => {
        this.#httpCache.noteOrigin(write.url, answer);
        const outcome = judgeWrite(write, answer, habits, Date.now());
        if (outcome.kind !== 'accepted') return outcome;

        // A delete's 404 may be a sign-in page's, and as a success it would end the pause at once.
        if (!isMissing(outcome.answer.status)) this.#network.noteSuccess();
        if (outcome.fault) this.#events.report(outcome.fault);
        if (typeof ngDevMode === 'undefined' || ngDevMode) {
          warnOfEnvelope(write, outcome, this.#warnOnce);
        }
        return outcome;
      }),
    );
  }
}

/** Names the mistake of leaving out `itemPath`, for want of which a create has no id. */
function warnOfEnvelope(write: Write, { acceptance, answer }: Accepted, warnOnce: WarnOnce): void {
  if (kindOf(write) !== 'create' || acceptance.realId !== undefined || write.itemPath) return;
  const path = findPath(contentOf(answer), (name) => name === write.idKey)?.slice(0, -1);
  if (!path?.length) return;
  const advice = `If that is the entity, set itemPath: '${path.join('.')}'.`;
  warnOnce(write.url, `The answer to a create has its ${write.idKey} in an envelope. ${advice}`);
}

export const WRITE_CLIENT: InjectionToken<WriteClient> = /* @__PURE__ */ new InjectionToken(
  'WRITE_CLIENT',
  { factory: () => new WriteClient() },
);
