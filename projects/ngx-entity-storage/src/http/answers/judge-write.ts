import { HttpErrorResponse } from '@angular/common/http';
import { messageOf, StorageError } from '../../storage/storage-error';
import { fieldOf } from '../../store/entity-id';
import { isRecord, valueAt } from '../json';
import { mayBeRounded } from '../urls/item-url';
import { leadsToSignIn } from '../urls/paths';
import { Acceptance, Write } from '../writes/write';
import { requestUrlOf } from '../writes/write-request';
import { acceptanceOf, itemOf, provesWrite } from './acceptance';
import {
  Answer,
  contentOf,
  errorOf,
  errorWithMessage,
  InterceptorError,
  isMissing,
  isOutage,
  isSuccess,
  NoAnswer,
  ServerAnswer,
} from './answer';
import { pageVerdict } from './html-page';
import { Redirect, redirectOfWrite } from './redirect';
import { retryAfterOf } from './retry-after';

/** What an answer proves about a write. */
export type WriteOutcome = Accepted | NotAccepted;

export interface Accepted {
  readonly kind: 'accepted';
  readonly acceptance: Acceptance;
  readonly answer: ServerAnswer;
  /** Why the row in the answer could not be used. The write was made all the same. */
  readonly fault?: StorageError;
}

export interface NotAccepted {
  readonly kind:
    | 'outage' // It may pass, however long that takes.
    | 'server-error' // It may pass, or the write itself may be the cause.
    | 'unauthorized'
    | 'sign-in' // A redirect to what is probably a sign-in page.
    | 'unknown' // The server may or may not have made the write.
    | 'rejected';
  readonly error: unknown;
  /** 0 if no server answered. */
  readonly status: number;
  readonly response?: unknown;
  /** The milliseconds that the server asks to be left alone for. */
  readonly retryAfter?: number;
  /** Absent if no request was made. */
  readonly answer?: Answer;
}

/** What the application has said about its server. */
export interface ServerHabits {
  readonly pauseOn?: (error: HttpErrorResponse) => boolean;
  readonly fromRow?: (row: unknown) => unknown;
}

/** The table of answers in `docs/offline-writes.md`. The first rule that fits applies. */
export function judgeWrite(
  write: Write,
  answer: Answer,
  habits: ServerHabits,
  now: number,
): WriteOutcome {
  if (answer.kind !== 'response') return judgeFault(answer);

  const { status } = answer;
  const redirect = redirectOfWrite(write, answer);
  const { row, fault } = rowIn(write, answer, habits);
  const item = itemOf(write, row, status);
  const accepted = (): Accepted => {
    const acceptance = acceptanceOf(write, answer, item, redirect);
    return { kind: 'accepted', acceptance, answer, fault };
  };
  const notAccepted = (kind: NotAccepted['kind'], error?: unknown): NotAccepted =>
    describeRefusal(kind, answer, now, error);

  if (endsSession(answer, habits)) return notAccepted('unauthorized');
  const asksToWait = [409, 413, 425].includes(status) && retryAfterOf(answer, now) !== undefined;
  if (asksToWait) return notAccepted('outage');
  if (status === 201 || status === 204 || provesWrite(write, item)) return accepted();

  const meaning = meaningOfRedirect(write, answer, redirect);
  if (meaning === 'accepted') return accepted();
  if (meaning) return notAccepted(meaning, redirectError(write, answer));

  if (isSuccess(status)) {
    const verdict = pageVerdict(answer);
    if (verdict === 'no-page') return accepted();
    return notAccepted(verdict === 'page' ? 'outage' : 'server-error');
  }
  if (write.method === 'DELETE' && isMissing(status)) return accepted();
  return notAccepted(meaningOfErrorStatus(status));
}

/** The outcome of a request that found no server, or whose error is an interceptor's own. */
export function judgeFault(answer: NoAnswer | InterceptorError): NotAccepted {
  // The progress of a request may have told the status that an interceptor hides.
  const status = answer.kind === 'none' ? 0 : (answer.status ?? 0);
  const outcome = { error: answer.error, status, answer };
  if (status === 401 || isInvalidGrant(answer.error)) return { ...outcome, kind: 'unauthorized' };
  if (answer.kind === 'none') return { ...outcome, kind: 'outage' };
  return { ...outcome, kind: isOutage(status) ? meaningOfErrorStatus(status) : 'server-error' };
}

/** The outcome for an answer that a server gave, once its meaning is known. */
export function describeRefusal(
  kind: NotAccepted['kind'],
  answer: ServerAnswer,
  now: number,
  error: unknown = errorOf(answer),
): NotAccepted {
  const retryAfter = retryAfterOf(answer, now);
  return { kind, error, status: answer.status, response: contentOf(answer), retryAfter, answer };
}

/** Whether an answer to any request says that the person has to sign in again. */
export function endsSession({ status, original }: ServerAnswer, habits: ServerHabits): boolean {
  const isPicked = original instanceof HttpErrorResponse && !!habits.pauseOn?.(original);
  return isPicked || status === 401 || isInvalidGrant(original);
}

/** OAuth's word for a refresh token that is of no more use. An interceptor may throw just the body. */
function isInvalidGrant(thrown: unknown): boolean {
  const detail = fieldOf(thrown, 'error');
  return detail === 'invalid_grant' || fieldOf(detail, 'error') === 'invalid_grant';
}

/** Undefined if the answer means what it would without a redirect. */
function meaningOfRedirect(
  write: Write,
  { status, url = '' }: ServerAnswer,
  redirect: Redirect,
): 'accepted' | 'unknown' | 'sign-in' | undefined {
  // A page that was made for GET answers other methods with one of the last three.
  const mayComeFromPage = isSuccess(status) || isMissing(status) || status === 405;
  if (redirect.to === 'nowhere' || !mayComeFromPage) return undefined;

  if (write.isAction) {
    if (leadsToSignIn(write.url, url)) return 'sign-in';
    return isSuccess(status) ? 'accepted' : 'unknown';
  }
  if (redirect.to === 'entity') return isSuccess(status) ? 'accepted' : undefined;
  return redirect.to === 'collection' ? 'unknown' : 'sign-in';
}

export function meaningOfErrorStatus(status: number): NotAccepted['kind'] {
  if (!isOutage(status)) return 'rejected';
  const isFromGateway = status === 502 || status === 503 || status === 504 || status >= 511;
  return status < 500 || isFromGateway ? 'outage' : 'server-error';
}

/** The row in a 2xx, after `fromRow`. */
function rowIn(
  write: Write,
  answer: ServerAnswer,
  { fromRow }: ServerHabits,
): { row?: unknown; fault?: StorageError } {
  const sentRow = valueAt(contentOf(answer), write.itemPath);
  if (!isSuccess(answer.status) || !isRecord(sentRow)) return {};
  try {
    const row = fromRow ? fromRow(sentRow) : sentRow;
    const id = fieldOf(row, write.idKey);
    if (!mayBeRounded(id)) return { row };
    const problem = `the id ${id} in the answer is beyond Number.MAX_SAFE_INTEGER, and may have been rounded`;
    return { fault: new StorageError('invalid', write.url, problem) };
  } catch (cause) {
    const problem = `fromRow failed on the answer to a write (${messageOf(cause)})`;
    return { fault: new StorageError('invalid', write.url, problem, { cause }) };
  }
}

function redirectError(write: Write, answer: ServerAnswer): HttpErrorResponse {
  const request = `${write.method} ${requestUrlOf(write)}`;
  const message = `${request} was redirected to ${answer.url} (${answer.status}), so it may not have been made`;
  return errorWithMessage(answer, message);
}
