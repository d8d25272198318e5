import { Acceptance, Write } from '../../http/writes/write';
import { EntityId } from '../../store/entity-id';
import { FieldConflict, ReadBackPlan } from './read-back-plan';

/** One write in the queue. Only the sender rewrites it. */
export type Entry = PendingEntry | FailedEntry | SentEntry | DoneEntry;

/** What an entry has in every state. */
export interface EntryFields extends Write {
  /** The end of its storage key. Ids sort in the order of the queue. */
  readonly id: string;
  /** Counts its rewrites, so that a stale copy can be told from a newer one. */
  readonly rev: number;
  /** The key of the store that it belongs to. It is `''` for an action without an entity. */
  readonly store: string;
  readonly entityId: EntityId;
  /** The version that its store had when it was queued, unless that was 1. */
  readonly storeVersion?: number;
  /** The write to the same entity that it was based on. */
  readonly predecessorId?: string;
  /** The base of its application, if its URL is relative to that. */
  readonly baseUrl?: string;
  /** Set if its service has `toBody` or `fromRow`, which cannot be stored. */
  readonly service?: ServiceOfEntry;
  /** Set if its body is a file or a form. `payload` then describes that. */
  readonly files?: { readonly key: string; readonly body: 'blob' | 'form' };
  /** True if the browser refused its files as blobs, so that their bytes are stored. */
  readonly hasFileBytes?: boolean;
  /** Set if the server is asked about its entity, before it leaves or after. */
  readonly readBack?: ReadBackPlan;
  /** True if its service lets it be folded with its neighbours. */
  readonly coalesce?: boolean;
  /** True once it holds the edits of several calls, whose callers may have been told already. */
  readonly isFolded?: boolean;
  /** A finished entry that has given up its data has none. */
  readonly idempotencyKey?: string;
  /** How often it has left under its key. From the first time on, the request is fixed. */
  readonly attempts?: number;
  readonly lastError?: string;
}

export interface ServiceOfEntry {
  /** The service's `url` option, by which it is found again. */
  readonly url: string;
  readonly hasFromRow?: boolean;
  /** Whether `fromRow` is known to change ids, so that a raw row's id cannot be trusted. */
  readonly derivesIds?: boolean;
}

export interface PendingEntry extends EntryFields, AnswerCounts, SilenceCounts {
  readonly state: 'pending';
  readonly wait?: Wait;
  /** When the wait ends by itself. */
  readonly until?: number;
  /** The tries that ended at the read before the request. They lengthen the backoff too. */
  readonly failedReads?: number;
}

/** The answers that a write gets only so many of, before it stops holding up the others. */
export interface AnswerCounts {
  readonly serverErrors?: number;
  /** Answers of 409 to a resend. */
  readonly busyAnswers?: number;
  readonly signInRedirects?: number;
}

/** The tries that got no status. */
export interface SilenceCounts {
  /** Since the last try that got one. */
  readonly triesWithoutStatus?: number;
  readonly timeouts?: number;
  /** How often an interceptor has thrown with the browser online. */
  readonly interceptorErrors?: number;
}

/**
 * Why an entry waits: no network, an outage, an answer that counts against it, `Retry-After`,
 * or an ended session.
 */
export type Wait = 'offline' | 'backoff' | 'counted' | 'server' | 'auth';

export interface FailedEntry extends EntryFields {
  readonly state: 'failed';
  readonly reason: 'rejected' | 'conflict';
  /** 0 if it failed without an answer. */
  readonly status: number;
  readonly response?: unknown;
  readonly conflicts?: readonly FieldConflict[];
}

/** Accepted, and waiting for its service to put the result in the store. */
export interface SentEntry extends EntryFields, Acceptance {
  readonly state: 'sent';
  readonly sentAt: number;
  /** For an action, the body of the answer. */
  readonly response?: unknown;
  /** The row in the answer, where no service was there to pass it through `fromRow`. */
  readonly unmapped?: { readonly row: unknown; readonly status: number };
}

/** In the store, or discarded. Only an accepted one has `sentAt`. */
export interface DoneEntry extends EntryFields, Acceptance {
  readonly state: 'done';
  readonly sentAt?: number;
  readonly response?: unknown;
}

/** A `retry` or a `discard`. It has a storage key of its own until the sender has carried it out. */
export type Command = RetryCommand | DiscardCommand;

export interface DiscardCommand {
  readonly command: 'discard';
  /** The id of the entry. */
  readonly target: string;
  readonly rev: number;
}

export interface RetryCommand {
  readonly command: 'retry';
  readonly target: string;
  /** The revision that the person saw. A retry does not apply to a later failure. */
  readonly rev: number;
  /** The key to use if the request changes. */
  readonly idempotencyKey: string;
  readonly body?: object;
  readonly payload?: unknown;
  readonly force?: boolean;
  readonly readBack?: ReadBackPlan;
}

export function isAccepted(entry: Entry): entry is (SentEntry | DoneEntry) & { sentAt: number } {
  return (entry.state === 'sent' || entry.state === 'done') && entry.sentAt !== undefined;
}

/** Whether a request for an entry may have reached the server. */
export function hasLeft(entry: Entry): boolean {
  return !!entry.attempts || !!entry.readBack?.mayBeMade;
}

export function realIdOf(entry: Entry): EntityId | undefined {
  return isAccepted(entry) ? entry.realId : undefined;
}

/** Accepted entries in the order of their acceptance, then the others in the order of the queue. */
export function inOrder(entry: Entry, other: Entry): number {
  const sentAt = isAccepted(entry) ? entry.sentAt : Infinity;
  const otherSentAt = isAccepted(other) ? other.sentAt : Infinity;
  if (sentAt !== otherSentAt) return sentAt < otherSentAt ? -1 : 1;
  return entry.id < other.id ? -1 : 1;
}
