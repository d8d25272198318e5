import { deepFreeze } from '../../decoding/json/deep-freeze';
import { mayBeRounded } from '../../http/urls/item-url';
import { requestUrlOf } from '../../http/writes/write-request';
import { EntityId } from '../../store/entity-id';
import { Entry, isAccepted } from '../entries/entry';
import { FieldConflict } from '../entries/read-back-plan';
import { RealIds, withRealIds } from '../ids/real-ids';
import { isTempId } from '../ids/temp-id';

/** A write in the outbox. */
export interface QueuedWrite {
  /** Names the write for `retry` and `discard`. Ids sort in the order of the queue. */
  readonly id: string;
  /** The HTTP method. */
  readonly method: 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** Where it is sent. */
  readonly url: string;
  /** What the caller gave, before any `toBody`. For a file, it is the name, type and size. */
  readonly body: unknown;
  /** The id of the entity, which may be a temporary one. It is `''` for a `send` without one. */
  readonly entityId: EntityId;
  /** How often this request has been sent. */
  readonly attempts: number;
  /** What went wrong with the latest attempt, or null. */
  readonly lastError: string | null;
  /** Why it has failed: a 409, a 412 and what `withReadBack()` finds are conflicts. */
  readonly reason?: 'rejected' | 'conflict';
  /** The status that it failed with, or 0 if it got none, as when its create has failed. */
  readonly status?: number;
  /** The body of the answer that it failed with. */
  readonly response?: unknown;
  /** With `withReadBack()`, the fields that somebody else has changed too. */
  readonly conflicts?: readonly FieldConflict[];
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

const writesByEntry = /* @__PURE__ */ new WeakMap<Entry, QueuedWrite>();

/** An entry of a journal's view as the application sees it. The same entry gives the same object. */
export function toQueuedWrite(entry: Entry): QueuedWrite {
  let write = writesByEntry.get(entry);
  if (!write) {
    write = deepFreeze(describe(entry));
    writesByEntry.set(entry, write);
  }
  return write;
}

/** The event for a change to an entry, if it is one that the application hears of. */
export function eventFor(
  before: Entry | undefined,
  after: Entry,
  realIds: RealIds,
): OutboxEvent | undefined {
  if (after.state === before?.state || (before && isAccepted(before))) return undefined;
  // It was discarded, or it is only what remains of an old write.
  if (after.state === 'done' && !(before && isAccepted(after))) return undefined;

  const withData = {
    ...after,
    body: after.body ?? before?.body,
    itemUrl: before?.itemUrl ?? after.itemUrl,
  };
  const write = toQueuedWrite(withRealIds(withData, realIds).write);
  if (!isAccepted(after)) return { type: after.state === 'failed' ? 'failed' : 'queued', write };

  const tempId = isTempId(after.entityId) ? after.entityId : null;
  const hasNoId = after.realId === undefined || after.realId === '';
  return { type: 'sent', write, tempId, realId: hasNoId ? null : after.realId };
}

function describe(entry: Entry): QueuedWrite {
  const { id, method, entityId, attempts = 0, lastError = null } = entry;
  const body = (entry.isAction ? entry.payload : entry.body) ?? null;
  // An older release has queued it. It is shown, but never sent.
  const urlId = mayBeRounded(entityId) ? `${entityId}` : entityId;
  const url = requestUrlOf({ ...entry, entityId: urlId });
  const write = { id, method, url, body, entityId, attempts, lastError };
  if (entry.state !== 'failed') return write;
  const { reason, status, response = null, conflicts } = entry;
  return { ...write, reason, status, response, ...(conflicts && { conflicts }) };
}
