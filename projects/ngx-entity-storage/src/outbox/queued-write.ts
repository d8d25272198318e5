import { deepFreeze } from '../decoding/deep-freeze';
import { EntityId } from '../store/entity-id';
import { urlOf } from '../http/entity-write';
import { Entry } from './entry';
import { withRealIds } from './prepare';
import { isTempId, RealIds } from './temp-id';

/** A write in the outbox. */
export interface QueuedWrite {
  /** Names the write for `retry` and `discard`. Ids sort in the order of the queue. */
  readonly id: string;
  readonly method: 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  readonly url: string;
  readonly body: unknown;
  /** The id of the entity, which may be a temporary one. */
  readonly entityId: EntityId;
  /** How often this request has been sent. */
  readonly attempts: number;
  readonly lastError: string | null;
  /** Why it has failed: a 409 or a 412 is a conflict. */
  readonly reason?: 'rejected' | 'conflict';
  /** The status that it failed with, or 0 if it depends on a create that failed. */
  readonly status?: number;
  /** The body of the answer that it failed with. */
  readonly response?: unknown;
}

/** What has happened to a write, in any tab. */
export type OutboxEvent =
  | { readonly type: 'queued' | 'failed'; readonly write: QueuedWrite }
  | {
      readonly type: 'sent';
      readonly write: QueuedWrite;
      /** Null unless the write created an entity that had no id. */
      readonly tempId: EntityId | null;
      /** Null if the answer to a create named no id. */
      readonly realId: EntityId | null;
    };

export function toQueuedWrite(entry: Entry, realIds: RealIds): QueuedWrite {
  const [write] = withRealIds(entry, realIds);
  const { id, method, body = null, entityId, attempts = 0, lastError = null } = write;
  const { reason, status, response = null } = write;
  const failure = reason && { reason, status, response };
  return deepFreeze({
    id,
    method,
    url: urlOf(write),
    body,
    entityId,
    attempts,
    lastError,
    ...failure,
  });
}

/** The event for a change to an entry, if it is one that the application hears of. */
export function eventFor(
  before: Entry | undefined,
  after: Entry,
  realIds: RealIds,
): OutboxEvent | undefined {
  const { state, sentAt, entityId, realId = null } = after;
  if (state === before?.state || before?.sentAt || (state === 'done' && !(sentAt && before))) {
    return undefined;
  }
  const write = toQueuedWrite({ ...after, body: after.body ?? before?.body }, realIds);
  if (!sentAt) return { type: state === 'failed' ? 'failed' : 'queued', write };
  return { type: 'sent', write, tempId: isTempId(entityId) ? entityId : null, realId };
}
