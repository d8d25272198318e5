import { hashOfField } from '../../http/answers/acceptance';
import { CachedHttpService } from '../../http/cached-http-service';
import { checkRequestOptions } from '../../http/check-options';
import { Endpoint, endpointOf, realUrlsOf } from '../../http/endpoint';
import { assertJson, assertJsonObject, copyAsJson } from '../../http/json';
import { requestOptionsOf } from '../../http/network/request';
import { itemUrlOf } from '../../http/urls/item-url';
import { describeBase, shownRow } from '../../http/writes/describe/describe-base';
import { isWriteMethod, Write } from '../../http/writes/write';
import { StorageError } from '../../storage/storage-error';
import { EntityId } from '../../store/entity-id';
import { FileBody, splitFileBody } from '../entries/file-body';
import { EntryContext } from '../entries/new-entry';

/**
 * A request for `Outbox.send`.
 *
 * @example
 * ```ts
 * const request: OutboxRequest<Order> = {
 *   method: 'POST',
 *   url: `/api/orders/${id}/approve`,
 *   entity: { api: orders, id, changes: { status: 'approved' } },
 * };
 * ```
 */
export interface OutboxRequest<T extends object = object> {
  /** The HTTP method. */
  readonly method: 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** A temporary id in it is replaced once the real one is known. */
  readonly url: string;
  /** JSON data, a `Blob`, a `File` or `FormData`. */
  readonly body?: unknown;
  /** They are stored with the request, so no credential is allowed. */
  readonly headers?: Record<string, string>;
  /** Milliseconds that the caller waits at most. The request itself gets 30 times as long. */
  readonly timeout?: number;
  /** The entity that it concerns. `changes` show while it is pending, and stay once it is accepted. */
  readonly entity?: {
    readonly api: CachedHttpService<T>;
    readonly id: EntityId;
    readonly changes?: Partial<T>;
  };
}

/** A request that has been checked, and copied so that later edits do not reach it. */
export interface Action<T extends object> {
  readonly write: Write;
  readonly fileBody: FileBody | undefined;
  readonly endpoint: Endpoint<T> | undefined;
}

/** It throws `'invalid'` for a request that could never be sent. */
export function describeAction<T extends object>(request: OutboxRequest<T>): Action<T> {
  const { method, url, body, entity } = request;
  if (typeof url !== 'string' || !url) {
    throw new StorageError('invalid', 'Outbox.send', 'url must be a non-empty string');
  }
  if (!isWriteMethod(method)) {
    throw new StorageError('invalid', url, 'method must be POST, PUT, PATCH or DELETE');
  }
  checkRequestOptions(request, url);
  const fileBody = splitFileBody(body);
  if (!fileBody && body !== undefined) assertJson(body, url);

  const endpoint = entity && endpointOf<T>(entity.api, url);
  if (entity?.changes !== undefined) assertJsonObject(entity.changes, url);
  // This throws for an id that could never be asked for.
  if (endpoint) itemUrlOf(endpoint.urls, entity.id);

  const timeout = request.timeout ?? endpoint?.collection.options.timeout;
  const write: Write = {
    isAction: true,
    method,
    url,
    ...requestOptionsOf({ ...request, timeout }),
    payload: fileBody ? fileBody.payload : copyAsJson(body),
    entityId: entity?.id ?? '',
    body: copyAsJson(entity?.changes),
    idKey: endpoint?.collection.store.decoder.idKey ?? 'id',
    itemPath: endpoint?.collection.options.itemPath,
  };
  return { write, fileBody, endpoint };
}

/** An action's write with the version of its entity, which it passes on to the writes after it. */
export function withBase<T extends object>({ write, endpoint }: Action<T>): Write {
  if (!endpoint) return write;
  const row = shownRow(endpoint, `${write.entityId}`)?.raw as object | undefined;
  const rowFields = row && Object.keys(row);
  const rowHashes = row && Object.values(row).map(hashOfField);
  return { ...write, ...describeBase(endpoint, write.entityId, undefined), rowFields, rowHashes };
}

/** What ties an action's entry to the store of its entity. */
export function contextOf<T extends object>({
  endpoint,
}: Action<T>): Omit<EntryContext, 'document'> {
  if (!endpoint) return { store: '' };
  const { store, options } = endpoint.collection;
  return {
    store: store.key,
    collectionUrl: realUrlsOf(endpoint).url,
    service: options.fromRow && { url: options.url, hasFromRow: true },
  };
}
