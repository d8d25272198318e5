import { Answer } from '../http/answer';
import { acceptanceOf } from '../http/entity-write';
import { Entry } from './entry';

/** Answers that blame the write, after which it stops blocking the others. */
const MAX_STRIKES = 5;
/** Answers of "still working on it", after which a 409 is a conflict. */
const MAX_BUSY = 5;
const DAY = 86_400_000;

/**
 * What an answer makes of the entry that was sent.
 *
 * @param jitter A random number from 0 to 1.
 */
export function afterAnswer(entry: Entry, answer: Answer, now: number, jitter: number): Entry {
  const acceptance = acceptanceOf(entry, answer);
  if (acceptance) {
    return {
      ...entry,
      etag: undefined,
      lastError: undefined,
      ...acceptance,
      state: 'sent',
      sentAt: now,
    };
  }

  const { verdict, status, error, body: response } = answer;
  const { attempts = 1 } = entry;
  let { strikes, busy } = entry;
  const lastError =
    verdict === 'outage' && !status
      ? 'The server did not answer.'
      : String((Object(error) as Partial<Error>).message ?? error).slice(0, 200);
  if (verdict === 'unauthorized') return { ...entry, lastError, wait: 'auth' };

  let passing = verdict === 'outage';
  // With no status, it is an interceptor that refused. 502 to 504 and 511 up come from gateways.
  if ((!passing && !status) || /^5(0[015-9]|10)$/.test(`${status}`)) {
    passing = (strikes = (strikes ?? 0) + 1) < MAX_STRIKES;
  } else if (status === 409 && attempts > 1) {
    passing = (busy = (busy ?? 0) + 1) < MAX_BUSY;
  }
  const counted = { ...entry, lastError, strikes, busy };
  if (!passing) {
    const reason = status === 409 || status === 412 ? 'conflict' : 'rejected';
    return { ...counted, state: 'failed', reason, status, response };
  }

  const backoff = Math.round(Math.min(1000 * 2 ** (attempts - 1), 60_000) * (1 - jitter / 4));
  const asked = Math.min(retryDelay(answer.retryAfter, now), DAY);
  if (asked > 0) return { ...counted, wait: 'server', until: now + Math.max(asked, backoff) };
  const offline = verdict === 'outage' && status < 400;
  return { ...counted, wait: offline ? 'offline' : 'backoff', until: now + backoff };
}

/** The milliseconds that `Retry-After` asks for, as seconds or as a date. NaN if it is neither. */
function retryDelay(header = '', now: number): number {
  return header.trim() && Number.isFinite(+header) ? +header * 1000 : Date.parse(header) - now;
}
