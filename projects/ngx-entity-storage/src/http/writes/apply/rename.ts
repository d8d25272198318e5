import { listKeys } from '../../../storage/web-storage/keys';
import { KeyWrite, readKey, writeAll } from '../../../storage/web-storage/write-all';
import { idText } from '../../../store/entity-id';
import { Rename, renamedUrl } from '../../urls/id-in-url';
import { AcceptedWrite, collectionOf, kindOf } from '../write';

/** A log's key is this, the store's name as a JSON string, and the URL. */
const LOG_KEY = /^(.*?@nes\/http:"(?:[^"\\]|\\.)*":)(.*)$/s;

/** The id that an entity had before a write which changed it. */
export function changedIdOf(write: AcceptedWrite): string | undefined {
  const oldId = idText(write.entityId);
  const isChanged = kindOf(write) !== 'create' && oldId !== idText(write.realId);
  return isChanged && write.item ? oldId : undefined;
}

/** How a write has changed its entity's id, if it has. */
export function renameOf(write: AcceptedWrite): Rename | undefined {
  const oldId = changedIdOf(write);
  if (!oldId || write.realId === undefined) return undefined;
  return { collection: collectionOf(write), oldId, newId: write.realId };
}

/**
 * Moves the lists that are scoped to a renamed entity. It works on the stored keys, since their
 * services may not exist yet. It says whether there were any, and throws if storage does.
 */
export function moveScopedLists(storage: Storage, namespace: string, rename: Rename): boolean {
  const writes: KeyWrite[] = [];
  for (const key of listKeys(storage, `${namespace}@nes/http:`)) {
    const [, start = key, url = ''] = LOG_KEY.exec(key) ?? [];
    const newKey = start + renamedUrl(url, rename);
    if (newKey === key) continue;
    writes.push({ key, text: null }, { key: newKey, text: readKey(storage, key) });
  }
  writeAll(storage, writes);
  return writes.length > 0;
}
