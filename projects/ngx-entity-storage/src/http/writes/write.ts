import { EntityId } from '../../store/entity-id';
import { RequestOptions } from '../network/request';
import { CollectionUrls } from '../urls/item-url';

export type WriteMethod = 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** A write as plain data, with all that it takes to send it and to judge the answer. */
export interface Write extends CollectionUrls, RequestOptions {
  readonly method: WriteMethod;
  /** True for a request of `Outbox.send`, whose `url` is its own and not a collection's. */
  readonly isAction?: boolean;
  /** For an action with an entity, the URL of that entity's collection. */
  readonly collectionUrl?: string;
  /** Absent for a create that leaves the id to the server. */
  readonly entityId?: EntityId;
  /** The entity, or its changed fields. It is what the page shows, and by default what is sent. */
  readonly body?: object;
  /** What is sent in place of `body`: the result of `toBody`, or the body of an action. */
  readonly payload?: unknown;
  readonly idKey: string;
  readonly itemPath?: string;
  /** Lets a create tell the list from its own answer, after a redirect. */
  readonly listPath?: string;
  /** Whether the collection's ids are strings, even those that look like numbers. */
  readonly textIds?: boolean;
  /** Whether `etag` comes from the headers of earlier answers. */
  readonly conditional?: boolean;
  readonly etagKey?: string;
  /** The `ETag` that the write is based on. */
  readonly etag?: string;
  readonly versionKey?: string;
  /** The value of `versionKey` that the write is based on. */
  readonly rowVersion?: unknown;
  /** Where `toBody` has put the version, if it has given it another name. */
  readonly versionPath?: readonly string[];
  /** The version and the `ETag` as the caller saw them. Earlier writes do not advance this. */
  readonly seenBase?: { readonly text: string; readonly isShown: boolean };
  /** The fields of the entity's row, by which that is known in an action's answer or under a new id. */
  readonly rowFields?: readonly string[];
  /** For an action, a hash of the value of each of those fields. */
  readonly rowHashes?: readonly number[];
  /** True once `retry` with `force` has dropped what it was based on. */
  readonly isForced?: boolean;
}

/** What the server said about the entity when it accepted a write. */
export interface Acceptance {
  /** Absent if the answer to a create does not tell. */
  readonly realId?: EntityId;
  /** The entity in the answer, which may be only some of its fields. */
  readonly item?: object;
  /** The `ETag` and the version that the write has left. */
  readonly etag?: string;
  readonly rowVersion?: unknown;
}

export type AcceptedWrite = Write & Acceptance;

export type WriteKind = 'create' | 'update' | 'patch' | 'remove' | 'action';

const KINDS: Record<WriteMethod, WriteKind> = {
  POST: 'create',
  PUT: 'update',
  PATCH: 'patch',
  DELETE: 'remove',
};

export function kindOf({ method, isAction }: Pick<Write, 'method' | 'isAction'>): WriteKind {
  return isAction ? 'action' : KINDS[method];
}

/** Whether a write is an `update` or a `patch`. */
export function isEdit(write: Write): boolean {
  const kind = kindOf(write);
  return kind === 'update' || kind === 'patch';
}

/** The URLs of the collection that a write's entity is in. */
export function collectionOf({ url, itemUrl, collectionUrl }: Write): CollectionUrls {
  return { url: collectionUrl ?? url, itemUrl };
}

export function isWriteMethod(method: unknown): method is WriteMethod {
  return Object.keys(KINDS).includes(method as string);
}

/** Whether the write's `body` holds only some fields of its entity. */
export function isPartial(write: Write): boolean {
  const kind = kindOf(write);
  return kind === 'patch' || kind === 'action';
}
