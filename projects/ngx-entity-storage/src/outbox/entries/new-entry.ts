import { copyAsJson } from '../../http/json';
import { kindOf, Write } from '../../http/writes/write';
import { EntityId } from '../../store/entity-id';
import { randomUuid } from '../ids/random';
import { RealIds, withRealIds } from '../ids/real-ids';
import { isTempId, newTempId } from '../ids/temp-id';
import { EntryFields, PendingEntry } from './entry';

/** What an entry needs to know besides its write. */
export interface EntryContext extends Pick<
  EntryFields,
  'store' | 'storeVersion' | 'service' | 'collectionUrl' | 'coalesce'
> {
  readonly tempId?: 'string' | 'number';
  readonly document: Document;
}

/** The entry for a new write, as plain data. It gets its id when it is stored. */
export function newEntry(write: Write, context: EntryContext, realIds: RealIds): PendingEntry {
  const { tempId, document, storeVersion = 1, ...fields } = context;
  const entry: PendingEntry = {
    ...write,
    ...fields,
    id: '',
    rev: 0,
    state: 'pending',
    storeVersion: storeVersion > 1 ? storeVersion : undefined,
    entityId: knownIdOf(write, realIds) ?? newTempId(tempId),
    body: write.body && storedBody(write.body, write),
    idempotencyKey: randomUuid(),
    baseUrl: [write.url, write.itemUrl].some(isRelativeToBase) ? baseUrlOf(document) : undefined,
  };
  return withRealIds(entry, realIds).write;
}

/** A copy of a body as it will be sent. A create leaves out an id that is null or temporary. */
export function storedBody(body: object, write: Write): object {
  const copy = copyAsJson(body) as Record<string, string | null>;
  const { [write.idKey]: id, ...withoutId } = copy;
  const isUnsentId = kindOf(write) === 'create' && (id === null || isTempId(id));
  return isUnsentId ? withoutId : copy;
}

/** The path of the document's `<base>`. Without one, a relative URL is an interceptor's to resolve. */
export function baseUrlOf(document: Document): string | undefined {
  const hasBase = document.baseURI !== document.URL || !!document.querySelector('base');
  return hasBase ? new URL('.', document.baseURI).pathname : undefined;
}

export function isRelativeToBase(url: string | undefined): boolean {
  return url !== undefined && !/^(\/|[a-z][\w+.-]*:)/i.test(url);
}

function knownIdOf(write: Write, realIds: RealIds): EntityId | undefined {
  // A create that is made again keeps its temporary id, so that what refers to it still does.
  const isTaken = kindOf(write) === 'create' && realIds.has(`${write.entityId}`);
  return isTaken ? undefined : write.entityId;
}
