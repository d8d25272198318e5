import { EntityWrite } from '../http/entity-write';
import { Entry } from './entry';
import { EntryIndex } from './entry-index';
import { IdReplacer, isTempId, RealIds } from './temp-id';

/** A write with the real ids that are known, and whether those are all that it needs. */
export function withRealIds<W extends EntityWrite>(write: W, realIds: RealIds): [W, boolean] {
  const replacer = new IdReplacer(realIds);
  // A create's own temporary id is never sent. It stays, to be paired with the real one.
  const entityId = write.method === 'POST' ? write.entityId : replacer.inValue(write.entityId);
  const [url, body] = [replacer.inUrl(write.url), replacer.inValue(write.body)];
  return [{ ...write, entityId, url, body }, replacer.complete];
}

/** The entry as it is about to leave, or as failed if it refers to an entity that has no id. */
export function prepare(
  entry: Entry,
  entries: ReadonlyMap<string, Entry>,
  realIds: RealIds,
): Entry {
  const [ready, complete] = withRealIds({ ...entry, wait: undefined, until: undefined }, realIds);
  if (complete) {
    return { ...ready, etag: baseEtag(entry, entries), attempts: (entry.attempts ?? 0) + 1 };
  }
  const lastError = 'It refers to an entity that the server did not create.';
  return { ...ready, state: 'failed', reason: 'rejected', status: 0, lastError };
}

/**
 * The queued writes to a new entity, under the id that the server chose in place of the draft's
 * own. Unlike a temporary id, the old one may belong to another entity, so it is not remembered.
 */
export function redirect(create: Entry, index: EntryIndex): Entry[] {
  const { id, method, entityId, realId = entityId, idKey } = create;
  if (method !== 'POST' || isTempId(entityId) || `${realId}` === `${entityId}`) return [];
  const redirected: Entry[] = [];
  for (const { id: laterId } of index.view(create)) {
    const later = index.entries.get(laterId) as Entry;
    if (laterId <= id || later.attempts) continue;
    // From another create on, the old id names that entity.
    if (later.method === 'POST') break;
    const body = idKey in Object(later.body) ? { ...later.body, [idKey]: realId } : later.body;
    redirected.push({ ...later, entityId: realId, body });
  }
  return redirected;
}

/** The `ETag` that a write is based on. Only its own accepted predecessors advance it. */
export function baseEtag(entry: Entry, entries: ReadonlyMap<string, Entry>): string | undefined {
  for (;;) {
    const earlier = entries.get(entry.after ?? '');
    if (entry.attempts || !earlier || earlier.id >= entry.id) return entry.etag;
    entry = earlier;
  }
}

/** The headers that the library adds to a write. They are never stored. */
export function headersFor(
  { key, etag, conditional }: Pick<Entry, 'key' | 'etag' | 'conditional'>,
  withKey: boolean,
): Record<string, string> {
  return {
    ...(withKey && { 'Idempotency-Key': `"${key}"` }),
    ...(conditional && etag && { 'If-Match': etag }),
  };
}
