import { hashOf } from '../../store/hash';
import { DEFAULT_MAX } from '../copies/copy';

// When each answer of `cachedResource` came, in the format of a service's log of reads. An older
// release reads the same key, and evicts only the answers that it finds there.

/** Follows a namespace's prefix. */
export const ANSWER_LOG_KEY = '@nes/http:"ngx-entity-storage.responses":responses';

export interface AnswerTimes {
  readonly askedAt: number;
  readonly fetchedAt: number;
}

interface LogItem extends AnswerTimes {
  readonly request: string;
}

export function findTimes(logText: string | null, url: string): AnswerTimes | undefined {
  return parseLog(logText).find(({ request }) => request === `/${url}`);
}

/** The log with a new answer in front. A 404 has no `json`. */
export function logWith(
  logText: string | null,
  url: string,
  { askedAt, fetchedAt }: AnswerTimes,
  json: string | undefined,
): string {
  const hash = json === undefined ? '0' : hashOf(json).toString(36);
  const brought = json === undefined ? undefined : { [url]: hash };
  const item = { request: `/${url}`, askedAt, fetchedAt, ids: [url], hash, brought };
  const others = parseLog(logText).filter(({ request }) => request !== item.request);
  return JSON.stringify([item, ...others].slice(0, DEFAULT_MAX));
}

function parseLog(text: string | null): LogItem[] {
  try {
    const items = JSON.parse(text ?? '[]') as (Partial<LogItem> | null)[];
    return items.filter((item): item is LogItem => typeof item?.fetchedAt === 'number');
  } catch {
    // Each copy also tells when it was asked for, which is near enough.
    return [];
  }
}
