import { EntityId, fieldOf } from '../../../store/entity-id';
import { mayBeRenamed } from '../../answers/acceptance';
import { Endpoint } from '../../endpoint';
import { assertJsonObject } from '../../json';
import { requestOptionsOf } from '../../network/request';
import { itemUrlOf } from '../../urls/item-url';
import { Write, WriteMethod } from '../write';
import { describeBase, withBaseAsItCame } from './describe-base';
import { describePayload } from './describe-payload';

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
  const { method } = call;
  const { idKey } = store.decoder;
  if (method !== 'DELETE') assertJsonObject(call.body, urls.url);
  const given = method === 'POST' && queue ? queue.withClientKey(call.body as object) : call.body;

  const hasIdInBody = method === 'POST' || method === 'PUT';
  const entityId = hasIdInBody ? ((fieldOf(given, idKey) ?? undefined) as EntityId) : call.id;
  // This throws for an id that could never be asked for.
  if (method !== 'POST' || entityId !== undefined) itemUrlOf(urls, entityId);

  const existingId = method === 'POST' ? undefined : entityId;
  const body = given && withBaseAsItCame(endpoint, existingId, given);
  const [sample] = collection.cache().rows().values();
  const write: Write = {
    method,
    ...urls,
    entityId,
    body,
    ...requestOptionsOf(options),
    idKey,
    itemPath: options.itemPath,
    listPath: method === 'POST' ? options.listPath : undefined,
    textIds: typeof fieldOf(sample?.value, idKey) === 'string' || undefined,
    ...describeBase(endpoint, existingId, body),
  };
  const cached = mayBeRenamed(write) ? collection.cache().row(`${entityId}`) : undefined;
  const rowFields = cached && Object.keys(cached.raw as object);
  const hasTempId = !!queue?.hasTempId(`${entityId}`);
  return { ...write, rowFields, ...describePayload(collection, write, { hasTempId }) };
}
