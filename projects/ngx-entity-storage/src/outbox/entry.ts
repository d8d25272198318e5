import { EntityId } from '../store/entity-id';
import { Acceptance, EntityWrite } from '../http/entity-write';
import { itemUrl } from '../http/item-url';
import { isTempId } from './temp-id';

/** Why an entry waits: no network, a failure, `Retry-After`, or a 401. */
export type Wait = 'offline' | 'backoff' | 'server' | 'auth';

/** One write, from the moment it is queued. Only the sender rewrites it. */
export interface Entry extends EntityWrite, Acceptance {
  /** The end of its storage key. Ids sort in the order of the queue. */
  readonly id: string;
  /** Counts its rewrites, so that a stale copy can be told from a newer one. */
  readonly rev: number;
  /** `'sent'` waits for its service to take the answer in. `'done'` is taken in, or discarded. */
  readonly state: 'pending' | 'failed' | 'sent' | 'done';
  /** The key of the store that it belongs to. */
  readonly store: string;
  readonly entityId: EntityId;
  /** The version that its store had when it was queued, unless that was 1. */
  readonly version?: number;
  /** The `Idempotency-Key`. */
  readonly key?: string;
  readonly timeout?: number;
  /** How often it has left under this key. From the first time on, the request is fixed. */
  readonly attempts?: number;
  /** Answers that blame the write, such as 500. */
  readonly strikes?: number;
  /** Answers of 409 to a resend. */
  readonly busy?: number;
  readonly lastError?: string;
  readonly wait?: Wait;
  readonly until?: number;
  readonly conditional?: boolean;
  /** The write to the same entity that it was based on. */
  readonly after?: string;
  /** What it was based on, and once it is accepted, what the server answered. */
  readonly etag?: string;
  readonly sentAt?: number;
  readonly reason?: 'rejected' | 'conflict';
  readonly status?: number;
  readonly response?: unknown;
}

/** A `retry` or a `discard`. It has a key of its own until the sender has carried it out. */
export interface Command {
  readonly command: 'retry' | 'discard';
  /** The id of the entry. */
  readonly target: string;
  /** The revision that the person saw. A retry does not apply to a later failure. */
  readonly rev: number;
  /** The `Idempotency-Key` to use if the request changes. */
  readonly key?: string;
  readonly body?: object;
  readonly force?: boolean;
}

const FORMAT = 1;

/** Accepted entries in the order of their acceptance, then the others in the order of the queue. */
export function inOrder(a: Entry, b: Entry): number {
  return (a.sentAt ?? Infinity) - (b.sentAt ?? Infinity) || (a.id < b.id ? -1 : 1);
}

/** What is kept of a finished entry, if later writes can need its real id or its `ETag`. */
export function remainsOf(entry: Entry): Entry | undefined {
  const needed = entry.conditional || (isTempId(entry.entityId) && entry.realId !== undefined);
  return needed ? withoutData(entry) : undefined;
}

/** An entry as finished, with nothing that the user or the server has said. */
export function withoutData(entry: Entry): Entry {
  const { body, item, key, lastError, reason, status, response, ...rest } = entry;
  return { ...rest, state: 'done' };
}

export function toText(value: Entry | Command): string {
  return JSON.stringify({ format: FORMAT, ...value, id: undefined });
}

/** The entry or command in stored text, or the code of the reason why there is none. */
export function fromText(id: string, text: string): Entry | Command | 'corrupt' | 'version' {
  try {
    const { format, ...value } = JSON.parse(text) as Entry & Command & { format: number };
    if (format > FORMAT) return 'version';
    if (format !== FORMAT || !Number.isInteger(value.rev)) return 'corrupt';
    if (value.command) return /^(retry|discard)$/.test(value.command) ? value : 'corrupt';
    const valid =
      /^(pending|failed|sent|done) (POST|PUT|PATCH|DELETE)$/.test(
        `${value.state} ${value.method}`,
      ) &&
      [value.url, value.store, value.idKey].every((field) => typeof field === 'string') &&
      // This throws for an id that is missing or cannot be in a URL.
      itemUrl(value.url, value.entityId);
    return valid ? { ...value, id } : 'corrupt';
  } catch {
    // The caller reports it, and leaves the text where it is.
    return 'corrupt';
  }
}
