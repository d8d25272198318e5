import { WarnOnce } from '../../storage/dev-warnings';
import { itemUrlOf } from '../urls/item-url';
import { isRecord } from '../json';
import { kindOf, Write } from './write';

/** The URL that a write is sent to. */
export function requestUrlOf(write: Write): string {
  const kind = kindOf(write);
  return kind === 'create' || kind === 'action' ? write.url : itemUrlOf(write, write.entityId);
}

/** The body that a write is sent with. Its version and `ETag` are those it is now based on. */
export function requestBodyOf(write: Write): unknown {
  const { payload, versionKey, etagKey } = write;
  if (write.isAction) return payload;

  let body = payload === undefined ? write.body : payload;
  if (write.method === 'POST') return body;
  if (versionKey) {
    const hasNoPlaceYet = payload === undefined && isRecord(body);
    if (hasNoPlaceYet) body = { ...(body as object), [versionKey]: null };
    body = replaceField(body, versionKey, write.rowVersion);
  }
  if (etagKey) body = replaceField(body, etagKey, write.etag === '*' ? undefined : write.etag);
  return body;
}

/** The write's own headers, and those that the library adds. */
export function requestHeadersOf(write: Write, idempotencyKey?: string): Record<string, string> {
  const headers = { ...write.headers };
  if (idempotencyKey) headers['Idempotency-Key'] = `"${idempotencyKey}"`;
  const ifMatch = ifMatchOf(write);
  if (ifMatch) headers['If-Match'] = ifMatch;
  return headers;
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

/**
 * A body with a new value for a field, which `toBody` may have wrapped in an envelope.
 * Only the outermost field of that name is the entity's own. Undefined removes it.
 */
function replaceField(body: unknown, name: string, value: unknown): unknown {
  const path = pathToField(body, name);
  return path ? withValueAt(body as Record<string, unknown>, path, value) : body;
}

function pathToField(body: unknown, name: string): string[] | undefined {
  const places = [{ value: body, path: [] as string[] }];
  for (const { value, path } of places) {
    if (!isRecord(value)) continue;
    if (Object.hasOwn(value, name)) return [...path, name];
    for (const key of Object.keys(value)) places.push({ value: value[key], path: [...path, key] });
  }
  return undefined;
}

function withValueAt(fields: Record<string, unknown>, path: string[], value: unknown): object {
  const [name, ...deeper] = path;
  const { [name]: field, ...others } = fields;
  if (deeper.length > 0) {
    return { ...fields, [name]: withValueAt(field as Record<string, unknown>, deeper, value) };
  }
  return value === undefined ? others : { ...fields, [name]: value };
}
