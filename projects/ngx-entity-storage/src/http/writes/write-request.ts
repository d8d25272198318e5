import { WarnOnce } from '../../storage/dev-warnings';
import { fieldOf } from '../../store/entity-id';
import { findPath, withValueAt } from '../json';
import { ApiRequest, describeRequest } from '../network/request';
import { itemUrlOf } from '../urls/item-url';
import { isEdit, kindOf, Write } from './write';

/** The request for a write, be it direct, queued or an action. */
export function requestOf(write: Write, idempotencyKey: string | undefined): ApiRequest {
  const headers: Record<string, string> = {};
  if (idempotencyKey) headers['Idempotency-Key'] = `"${idempotencyKey}"`;
  const ifMatch = ifMatchOf(write);
  if (ifMatch) headers['If-Match'] = ifMatch;
  const { method } = write;
  return describeRequest(write, { method, url: requestUrlOf(write), body: bodyOf(write), headers });
}

/** The URL that a write is sent to. */
export function requestUrlOf(write: Write): string {
  const kind = kindOf(write);
  return kind === 'create' || kind === 'action' ? write.url : itemUrlOf(write, write.entityId);
}

/** The body that a write is sent with. Its version and `ETag` are those it is now based on. */
function bodyOf(write: Write): unknown {
  if (write.isAction) return write.payload;
  const body = write.payload === undefined ? write.body : write.payload;
  return isEdit(write) ? withEtag(write, withVersion(write, body)) : body;
}

export function ifMatchOf(write: Write): string | undefined {
  const isConditional = write.conditional || write.etagKey;
  return isConditional && !write.isAction ? write.etag : undefined;
}

/** Names the mistake of expecting a conflict from a write that cannot get one. */
export function warnIfUnconditional(write: Write, warnOnce: WarnOnce): void {
  const kind = kindOf(write);
  const needsEtag = write.conditional && !write.isForced && kind !== 'create' && kind !== 'action';
  if (!needsEtag || write.etag) return;
  warnOnce(
    write.url,
    'conditional is true, but a write left with no If-Match, and may overwrite a newer row. It needs ' +
      'withOutbox(), and a strong ETag from getById() before the edit. For a weak ETag, use etagKey.',
  );
}

function withVersion(write: Write, body: unknown): unknown {
  const { versionKey, rowVersion } = write;
  if (!versionKey) return body;
  if (write.payload === undefined) return withValueAt(body, [versionKey], rowVersion);

  // `toBody` may have wrapped the entity. Only the outermost field of that name is its own.
  const path = write.versionPath ?? findPath(body, (name) => name === versionKey);
  if (!path) return body;
  const isFromToBody = rowVersion === undefined && path.reduce(fieldOf, body) !== null;
  return isFromToBody && !write.isForced ? body : withValueAt(body, path, rowVersion);
}

/** An old `ETag` in the body would contradict the one in `If-Match`. */
function withEtag({ etagKey, etag, isForced }: Write, body: unknown): unknown {
  const path = etagKey && findPath(body, (name) => name === etagKey);
  return path ? withValueAt(body, path, isForced ? undefined : etag) : body;
}
