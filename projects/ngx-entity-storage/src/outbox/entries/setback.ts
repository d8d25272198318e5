import { NotAccepted } from '../../http/answers/judge-write';
import { copyAsJson } from '../../http/json';
import { Acceptance } from '../../http/writes/write';
import { fieldOf } from '../../store/entity-id';
import { AnswerCounts, FailedEntry, PendingEntry, Wait } from './entry';
import { FieldConflict } from './read-back-plan';
import { toFailed } from './transitions';

const LIMITS: Required<AnswerCounts> = { serverErrors: 5, busyAnswers: 5, signInRedirects: 3 };
const LONGEST_BACKOFF = 60_000;
const LONGEST_RETRY_AFTER = 86_400_000;
const LONGEST_MESSAGE = 500;

/** A try that has not delivered its write. */
export interface Setback extends Omit<NotAccepted, 'kind'> {
  readonly kind:
    | NotAccepted['kind']
    | 'mended' // The cause has been removed, and the write goes again at once.
    | 'conflict'; // It is one for certain, whatever its status.
  /** What more is known than its error says. */
  readonly explanation?: string;
  readonly conflicts?: readonly FieldConflict[];
  /** What a read has shown the server to have in place of the write: a row, or none. */
  readonly serverRow?: Pick<Acceptance, 'item' | 'etag'>;
  /** What the try has changed in its entry. */
  readonly changes?: Partial<PendingEntry>;
}

/**
 * What becomes of an entry that the server has not accepted.
 *
 * @param jitter A random number from 0 to 1.
 */
export function afterSetback(
  tried: PendingEntry,
  outcome: Setback,
  now: number,
  jitter: number,
): PendingEntry | FailedEntry {
  const { kind, status } = outcome;
  const entry = { ...tried, triesWithoutStatus: undefined, ...outcome.changes };
  const { attempts = 0, failedReads = 0 } = entry;
  const lastError = describeSetback(outcome);
  if (kind === 'mended') return { ...entry, lastError, wait: undefined, until: undefined };
  const response = plainCopyOf(outcome.response);
  const fail = (): FailedEntry => toFailed(entry, { status, response, lastError });
  if (kind === 'conflict') return { ...fail(), reason: 'conflict', conflicts: outcome.conflicts };

  const countName = countOf(outcome, attempts);
  const count = countName ? (entry[countName] ?? 0) + 1 : 0;
  if (countName && count >= LIMITS[countName]) return fail();
  if (!countName && (kind === 'rejected' || kind === 'unknown')) return fail();

  const waiting = { ...entry, lastError, ...(countName && { [countName]: count }) };
  if (kind === 'unauthorized' || kind === 'sign-in') return { ...waiting, wait: 'auth' };

  // The attempts of a long outage must not stretch the few tries that an answer like 409 leaves.
  const earlierTries = Math.max(0, attempts + failedReads - 1);
  const doublings = countName ? Math.min(earlierTries, count) : earlierTries;
  const fullBackoff = Math.min(1000 * 2 ** doublings, LONGEST_BACKOFF);
  const backoff = Math.round(fullBackoff * (1 - jitter / 4));
  const asked = Math.min(outcome.retryAfter ?? 0, LONGEST_RETRY_AFTER);
  if (asked > 0) return { ...waiting, wait: 'server', until: now + Math.max(asked, backoff) };
  const outageWait: Wait = status < 400 ? 'offline' : 'backoff';
  return { ...waiting, wait: countName ? 'counted' : outageWait, until: now + backoff };
}

function countOf({ kind, status }: Setback, attempts: number): keyof AnswerCounts | undefined {
  if (kind === 'server-error') return 'serverErrors';
  if (kind === 'sign-in') return 'signInRedirects';
  // The server may still be at work on the first attempt.
  return kind === 'rejected' && status === 409 && attempts > 1 ? 'busyAnswers' : undefined;
}

function describeSetback({ kind, status, error, answer, explanation }: Setback): string {
  const gotNothing = status === 0 && (answer ? answer.kind === 'none' : kind === 'outage');
  const cause = gotNothing
    ? 'The server did not answer.'
    : readable(error).slice(0, LONGEST_MESSAGE);
  return explanation ? `${cause} ${explanation}` : cause;
}

/** Whatever an interceptor threw, as text. */
export function readable(thrown: unknown): string {
  const message = fieldOf(thrown, 'message');
  if (typeof message === 'string' && message) return message;
  if (typeof thrown !== 'object' || thrown instanceof Error) return String(thrown);
  const copy = plainCopyOf(thrown);
  return copy ? JSON.stringify(copy) : 'An interceptor threw something that has no message.';
}

/** A value as it can be stored. What an interceptor throws may hold functions, or itself. */
function plainCopyOf(value: unknown): unknown {
  try {
    return copyAsJson(value);
  } catch {
    return null;
  }
}
