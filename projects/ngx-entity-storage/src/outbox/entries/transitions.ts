import { basesAfter, itemOf } from '../../http/answers/acceptance';
import { isSameJson } from '../../http/json';
import { baseIn } from '../../http/writes/describe/describe-base';
import { Acceptance, isEdit, kindOf } from '../../http/writes/write';
import { ifMatchOf } from '../../http/writes/write-request';
import { EntityId } from '../../store/entity-id';
import { isTempId } from '../ids/temp-id';
import {
  Command,
  DoneEntry,
  Entry,
  EntryFields,
  FailedEntry,
  isAccepted,
  PendingEntry,
  realIdOf,
  RetryCommand,
  SentEntry,
} from './entry';

// How an entry goes from one state to the next.

export function toSent(entry: PendingEntry, acceptance: Acceptance, now: number): SentEntry {
  const fields = { ...fieldsOf(entry), etag: undefined, lastError: undefined };
  return { ...fields, ...acceptance, state: 'sent', sentAt: now };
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
  return hasReplacedId || hasBase(entry) || hasRenamed(entry);
}

/** Whether the server answered an edit with another id for its entity. */
export function hasRenamed(entry: Entry): boolean {
  const realId = realIdOf(entry);
  return isEdit(entry) && realId !== undefined && `${realId}` !== `${entry.entityId}`;
}

export function hasBase({ conditional, etagKey, versionKey }: EntryFields): boolean {
  return !!(conditional || etagKey || versionKey);
}

function retried(entry: FailedEntry, command: RetryCommand): PendingEntry {
  const { idempotencyKey, body, payload, force, readBack } = command;
  const { attempts = 0, status } = entry;
  const hasNewBody = body !== undefined || payload !== undefined;
  const dropsBase = !!force && (!!ifMatchOf(entry) || entry.rowVersion !== undefined);
  const needsWildcard = !!force && status === 428;
  // Where the server may have acted on any attempt, the same request keeps its key. Where it
  // plainly refused the only one, it might just repeat that refusal to the same key.
  const isRefusal = status >= 400 && status < 500 && (status !== 409 || !!force);
  const needsNewKey = hasNewBody || dropsBase || needsWildcard || (attempts === 1 && isRefusal);
  return {
    ...fieldsOf(entry),
    ...(hasNewBody && { body: body ?? entry.body, payload }),
    ...(body && baseOfNewBody(entry, body)),
    ...(force && withoutBase(entry)),
    ...(readBack && { readBack }),
    ...(needsWildcard && withWildcard(entry)),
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
    isForced: hasBase(entry) || !!entry.readBack || undefined,
  };
}

/** With 428 a server says that it takes no write without `If-Match`. */
function withWildcard(entry: FailedEntry): Partial<EntryFields> {
  if (entry.isAction) return { headers: { ...entry.headers, 'If-Match': '*' } };
  return kindOf(entry) === 'create' ? {} : { conditional: true, etag: '*', isForced: true };
}

/** An entry without the fields of its state. */
function fieldsOf(entry: PendingEntry | FailedEntry): EntryFields {
  if (entry.state === 'failed') {
    const { state, reason, status, response, conflicts, ...fields } = entry;
    return fields;
  }
  const { state, wait, until, serverErrors, busyAnswers, signInRedirects, ...rest } = entry;
  const { triesWithoutStatus, timeouts, interceptorErrors, failedReads, ...fields } = rest;
  return fields;
}
