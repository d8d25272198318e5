import { basesAfter, itemOf } from '../../http/answers/acceptance';
import { NotAccepted } from '../../http/answers/judge-write';
import { isSameJson } from '../../http/json';
import { baseIn } from '../../http/writes/describe/describe-base';
import { Acceptance, kindOf } from '../../http/writes/write';
import { ifMatchOf } from '../../http/writes/write-request';
import { EntityId } from '../../store/entity-id';
import { isTempId } from '../ids/temp-id';
import {
  AnswerCounts,
  Command,
  DoneEntry,
  Entry,
  EntryFields,
  FailedEntry,
  isAccepted,
  PendingEntry,
  RetryCommand,
  SentEntry,
  Wait,
} from './entry';

// How an entry goes from one state to the next.

const LIMITS: Required<AnswerCounts> = { serverErrors: 5, busyAnswers: 5, signInRedirects: 3 };
const LONGEST_BACKOFF = 60_000;
const LONGEST_RETRY_AFTER = 86_400_000;
const LONGEST_MESSAGE = 500;

export function toSent(entry: PendingEntry, acceptance: Acceptance, now: number): SentEntry {
  const fields = { ...fieldsOf(entry), etag: undefined, lastError: undefined };
  return { ...fields, ...acceptance, state: 'sent', sentAt: now };
}

/**
 * What becomes of an entry that the server has not accepted.
 *
 * @param jitter A random number from 0 to 1.
 */
export function afterFailure(
  entry: PendingEntry,
  outcome: NotAccepted,
  now: number,
  jitter: number,
): PendingEntry | FailedEntry {
  const { kind, status, response } = outcome;
  const { attempts = 1 } = entry;
  const lastError = describeFailure(outcome);
  const fail = (): FailedEntry => toFailed(entry, { status, response, lastError });

  const countName = countOf(outcome, attempts);
  const count = countName ? (entry[countName] ?? 0) + 1 : 0;
  if (countName && count >= LIMITS[countName]) return fail();
  if (!countName && (kind === 'rejected' || kind === 'unknown')) return fail();

  const waiting = { ...entry, lastError, ...(countName && { [countName]: count }) };
  if (kind === 'unauthorized' || kind === 'sign-in') return { ...waiting, wait: 'auth' };

  // The attempts of a long outage must not stretch the few tries that an answer like 409 leaves.
  const doublings = countName ? Math.min(attempts - 1, count) : attempts - 1;
  const fullBackoff = Math.min(1000 * 2 ** doublings, LONGEST_BACKOFF);
  const backoff = Math.round(fullBackoff * (1 - jitter / 4));
  const asked = Math.min(outcome.retryAfter ?? 0, LONGEST_RETRY_AFTER);
  if (asked > 0) return { ...waiting, wait: 'server', until: now + Math.max(asked, backoff) };
  const outageWait: Wait = status < 400 ? 'offline' : 'backoff';
  return { ...waiting, wait: countName ? 'counted' : outageWait, until: now + backoff };
}

export function toFailed(
  entry: PendingEntry,
  failure: { status: number; lastError: string; response?: unknown },
): FailedEntry {
  const reason = failure.status === 409 || failure.status === 412 ? 'conflict' : 'rejected';
  return { ...fieldsOf(entry), ...failure, state: 'failed', reason };
}

/** What a command makes of its entry. If it comes too late, it is the same entry. */
export function afterCommand(entry: Entry, command: Command): Entry {
  if (command.command === 'discard') {
    return entry.state === 'pending' || entry.state === 'failed' ? withoutData(entry) : entry;
  }
  return entry.state === 'failed' && command.rev >= entry.rev ? retried(entry, command) : entry;
}

/** An accepted entry, once its service has turned the answer's row into an entity. */
export function withMappedRow(entry: SentEntry, entity: unknown): SentEntry {
  const { unmapped, ...rest } = entry;
  const item = itemOf(entry, entity, unmapped?.status ?? 200);
  if (!item) return rest;
  const bases = basesAfter(entry, item, undefined);
  const realId = item[entry.idKey] as EntityId;
  return { ...rest, realId, item, etag: bases.etag ?? entry.etag, rowVersion: bases.rowVersion };
}

/** An entry as finished, with nothing that the user or the server has said. */
export function withoutData(entry: Entry): DoneEntry {
  const { id, rev, method, url, store, idKey, entityId, predecessorId, attempts } = entry;
  const { isAction, conditional, etagKey, etag, versionKey, rowVersion } = entry;
  return {
    ...{ id, rev, method, url, store, idKey, entityId, predecessorId, attempts },
    ...{ isAction, conditional, etagKey, etag, versionKey, rowVersion },
    ...(isAccepted(entry) && { sentAt: entry.sentAt, realId: entry.realId }),
    state: 'done',
  };
}

/** Whether later writes can need a finished entry's real id, `ETag` or version. */
export function isWorthKeeping(entry: DoneEntry): boolean {
  const hasReplacedId = isTempId(entry.entityId) && entry.realId !== undefined;
  return hasReplacedId || hasBase(entry);
}

export function hasBase({ conditional, etagKey, versionKey }: EntryFields): boolean {
  return !!(conditional || etagKey || versionKey);
}

function retried(entry: FailedEntry, command: RetryCommand): PendingEntry {
  const { idempotencyKey, body, payload, force } = command;
  const { attempts = 0, status } = entry;
  const hasNewBody = body !== undefined || payload !== undefined;
  const dropsBase = !!force && (!!ifMatchOf(entry) || entry.rowVersion !== undefined);
  // Where the server may have acted on any attempt, the same request keeps its key. Where it
  // plainly refused the only one, it might just repeat that refusal to the same key.
  const isRefusal = status >= 400 && status < 500 && (status !== 409 || !!force);
  const needsNewKey = hasNewBody || dropsBase || (attempts === 1 && isRefusal);
  return {
    ...fieldsOf(entry),
    ...(hasNewBody && { body: body ?? entry.body, payload }),
    ...(body && baseOfNewBody(entry, body)),
    ...(force && withoutBase(entry)),
    ...(needsNewKey && { idempotencyKey, attempts: undefined }),
    state: 'pending',
  };
}

/** A body that was merged with the server's row brings that row's version. */
function baseOfNewBody(entry: FailedEntry, body: object): Partial<EntryFields> {
  const { etag, rowVersion } = baseIn(body, entry);
  const hasNone = etag === undefined && rowVersion === undefined;
  if (hasNone || isSameJson({ etag, rowVersion }, baseIn(entry.body, entry))) return {};
  return {
    etag: etag ?? entry.etag,
    rowVersion: rowVersion ?? entry.rowVersion,
    predecessorId: undefined,
  };
}

function withoutBase(entry: FailedEntry): Partial<EntryFields> {
  // A server with `etagKey` may refuse a write that has no `If-Match` at all.
  const etag = entry.etagKey && kindOf(entry) !== 'create' ? '*' : undefined;
  return {
    etag,
    rowVersion: undefined,
    predecessorId: undefined,
    isForced: hasBase(entry) || undefined,
  };
}

function countOf({ kind, status }: NotAccepted, attempts: number): keyof AnswerCounts | undefined {
  if (kind === 'server-error') return 'serverErrors';
  if (kind === 'sign-in') return 'signInRedirects';
  // The server may still be at work on the first attempt.
  return kind === 'rejected' && status === 409 && attempts > 1 ? 'busyAnswers' : undefined;
}

function describeFailure({ kind, status, error }: NotAccepted): string {
  if (kind === 'outage' && status === 0) return 'The server did not answer.';
  return String((Object(error) as Partial<Error>).message ?? error).slice(0, LONGEST_MESSAGE);
}

/** An entry without the fields of its state. */
function fieldsOf(entry: PendingEntry | FailedEntry): EntryFields {
  if (entry.state === 'failed') {
    const { state, reason, status, response, ...fields } = entry;
    return fields;
  }
  const { state, wait, until, serverErrors, busyAnswers, signInRedirects, ...fields } = entry;
  return fields;
}
