import { CachedHttpOptions } from '../http/cached-http-options';
import { EntityWrite } from '../http/entity-write';
import { Entry } from './entry';
import { withRealIds } from './prepare';
import { randomUuid } from './random';
import { isTempId, newTempId, RealIds } from './temp-id';

/** The entry for a new write, as plain data. It gets its id when it is stored. */
export function newEntry(
  write: EntityWrite,
  { key: store, version }: { key: string; version: number },
  { tempId, timeout, conditional }: Omit<CachedHttpOptions<object>, 'store'>,
  realIds: RealIds,
): Entry {
  const body = write.body && toBody(write.body, write);
  // A create that is made again keeps its temporary id, so that what refers to it still does.
  const known =
    write.entityId !== undefined && !(write.method === 'POST' && realIds.has(`${write.entityId}`));
  const entityId = (known ? write.entityId : undefined) ?? newTempId(tempId);
  const entry: Entry = {
    ...write,
    id: '',
    rev: 0,
    state: 'pending',
    store,
    version: version > 1 ? version : undefined,
    entityId,
    body,
    key: randomUuid(),
    timeout: timeout && Math.min(timeout, Number.MAX_SAFE_INTEGER),
    conditional: conditional || undefined,
  };
  return withRealIds(entry, realIds)[0];
}

/** A copy of a body as it will be sent. A create leaves out an id that is null or temporary. */
export function toBody(body: object, { method, idKey }: EntityWrite): object {
  const copy = JSON.parse(JSON.stringify(body)) as Record<string, string | null>;
  const { [idKey]: id, ...withoutId } = copy;
  return method === 'POST' && (id === null || isTempId(id)) ? withoutId : copy;
}
