import { messageOf, StorageError } from '../../storage/storage-error';
import { EntityId, fieldOf, idText } from '../../store/entity-id';
import { Endpoint, visibleRow } from '../endpoint';
import { assertJson, assertJsonObject, copyAsJson } from '../json';
import { RemoteCollection } from '../remote-collection';
import { itemUrlOf } from '../urls/item-url';
import { Write, WriteMethod } from './write';

/** What a caller of `add`, `update`, `patch` or `remove` asks for. */
export interface WriteCall {
  readonly method: WriteMethod;
  readonly body?: object;
  /** For `patch` and `remove`. The others have their id in the body. */
  readonly id?: EntityId;
}

/** A call as plain data. It throws `'invalid'` for one that could never be sent. */
export function describeWrite<T extends object>(endpoint: Endpoint<T>, call: WriteCall): Write {
  const { collection, urls, queue } = endpoint;
  const { options, store } = collection;
  const { method, body } = call;
  const { idKey } = store.decoder;
  if (method !== 'DELETE') assertJsonObject(body, urls.url);

  const hasIdInBody = method === 'POST' || method === 'PUT';
  const entityId = hasIdInBody ? ((fieldOf(body, idKey) ?? undefined) as EntityId) : call.id;
  // This throws for an id that could never be asked for.
  if (method !== 'POST' || entityId !== undefined) itemUrlOf(urls, entityId);

  const [sample] = collection.cache().rows().values();
  const write: Write = {
    method,
    ...urls,
    entityId,
    body,
    headers: options.headers && { ...options.headers },
    idKey,
    itemPath: options.itemPath,
    listPath: method === 'POST' ? options.listPath : undefined,
    textIds: typeof fieldOf(sample?.value, idKey) === 'string' || undefined,
    ...describeBase(endpoint, method === 'POST' ? undefined : entityId, body),
  };
  const hasTempId = !!queue?.hasTempId(`${entityId}`);
  return { ...write, payload: payloadOf(collection, write, { hasTempId }) };
}

/** The version and the `ETag` of an entity, as the caller has seen it. */
export function describeBase<T extends object>(
  endpoint: Endpoint<T>,
  entityId: EntityId | undefined,
  body: object | undefined,
): Pick<Write, 'conditional' | 'etag' | 'etagKey' | 'rowVersion' | 'versionKey'> {
  const { options, etags } = endpoint.collection;
  const { versionKey, etagKey } = options;
  const keys = { conditional: options.conditional || undefined, versionKey, etagKey };
  const givenId = idText(entityId);
  if (!givenId || !(etags || versionKey || etagKey)) return keys;

  const id = endpoint.queue?.realId(givenId) ?? givenId;
  const cache = endpoint.collection.cache();
  const shown = visibleRow(endpoint, id)?.raw;
  const baseOf = (key: string): unknown => fieldOf(body, key) ?? fieldOf(shown, key) ?? undefined;

  const cached = cache.row(id);
  const headerEtag = cached && etags?.get(cache.namespace ?? '', cached);
  const fieldEtag = etagKey && baseOf(etagKey);
  const etag = typeof fieldEtag === 'string' ? fieldEtag : headerEtag;
  return { ...keys, etag, rowVersion: versionKey && copyAsJson(baseOf(versionKey)) };
}

/** What `toBody` makes of a write's body, or undefined for a service that has none. */
export function payloadOf<T extends object>(
  { options }: RemoteCollection<T>,
  write: Write,
  { hasTempId }: { hasTempId: boolean },
): unknown {
  const { method, url, idKey, entityId, versionKey, rowVersion } = write;
  if (!options.toBody || method === 'DELETE') return undefined;

  const fields = copyAsJson({ ...write.body }) as Record<string, unknown>;
  if (method === 'POST') {
    if (hasTempId || fields[idKey] === null) delete fields[idKey];
  } else {
    fields[idKey] ??= entityId;
    // Null holds the place for a version that only an earlier write's answer will bring.
    if (versionKey) fields[versionKey] = rowVersion ?? null;
  }

  let payload: unknown;
  try {
    payload = options.toBody(fields as Partial<T>, method);
  } catch (cause) {
    throw new StorageError('invalid', url, `toBody failed (${messageOf(cause)})`, { cause });
  }
  assertJson(payload, url);
  return copyAsJson(payload);
}
