import { isRecord } from '../json';
import { SyncState } from './sync-state';

/** What is known about the reads and the accepted writes of one URL. */
export interface ReadLog {
  /** Newest first. */
  readonly reads: readonly LoggedRead[];
  /** When the server accepted a write. It only moves on if there has been a read since. */
  readonly writtenAt?: number;
  /** When each entity was created, until every remembered list and query is newer. */
  readonly created?: Readonly<Record<string, number>>;
  /** What `evictableRows` held for reads that are no longer remembered. */
  readonly orphanedRows?: RowFingerprints;
  /** True once `fromRow` has given a row another id than the server's. */
  readonly derivesIds?: boolean;
  /** Set once a `syncedResource` has begun to fetch this URL's whole list. */
  readonly sync?: SyncState;
}

/** One read that the server answered. */
export type LoggedRead = {
  readonly askedAt: number;
  readonly fetchedAt: number;
  /** The ids in the answer. A whole list that has the store to itself has them only if it is empty. */
  readonly ids?: readonly string[];
  /** The fingerprint of the rows in the answer. */
  readonly hash?: string;
  /** The rows that nothing but queries and reads by id has brought. They give way on full storage. */
  readonly evictableRows?: RowFingerprints;
  /** When the first of its rows expires. */
  readonly expires?: number;
  /** What the `meta` option of a resource made of the response. */
  readonly meta?: unknown;
  /** The query of the page after this one, if an infinite list has found one. */
  readonly next?: string;
  /** True if there was no room for its rows. It is then not stored either. */
  readonly isUnsaved?: boolean;
} & LoggedRequest;

export type LoggedRequest =
  | { readonly kind: 'list' }
  | { readonly kind: 'query'; readonly query: string }
  | { readonly kind: 'entity'; readonly id: string };

export type RowFingerprints = Readonly<Record<string, string>>;

export const EMPTY_LOG: ReadLog = { reads: [] };

/** The name of the stored item that holds all but the reads. */
const REST_OF_LOG = '!';

/** The name under which a request is stored: `''`, `'?page=2'` or `'/7'`. */
export function nameOf(request: LoggedRequest): string {
  if (request.kind === 'list') return '';
  return request.kind === 'query' ? `?${request.query}` : `/${request.id}`;
}

export function findRead(log: ReadLog, request: LoggedRequest): LoggedRead | undefined {
  const name = nameOf(request);
  return log.reads.find((read) => nameOf(read) === name);
}

/** The newest read that says something about an entity, be it only that it is not in the list. */
export function findReadOfEntity(log: ReadLog, id: string): LoggedRead | undefined {
  return log.reads.find((read) => {
    const wasAskedFor = read.kind === 'entity' && read.id === id;
    return read.kind === 'list' || wasAskedFor || read.ids?.includes(id);
  });
}

/** The entities whose creation was accepted since a time, oldest first. */
export function idsCreatedSince({ created = {} }: ReadLog, time: number): string[] {
  const ids = Object.keys(created).filter((id) => created[id] >= time);
  return ids.sort((id, other) => created[id] - created[other]);
}

export function logToText({ reads, orphanedRows, ...fields }: ReadLog): string {
  const items: object[] = reads.filter((read) => !read.isUnsaved).map(toItem);
  const rest = { ...fields, leftovers: orphanedRows };
  const hasRest = Object.values(rest).some((field) => field !== undefined);
  if (hasRest) items.push({ request: REST_OF_LOG, askedAt: 0, fetchedAt: 0, ...rest });
  return JSON.stringify(items);
}

/** The log only describes the cache, so what is damaged in it is left out. */
export function logFromText(text: string | null): ReadLog {
  const items = parseItems(text);
  const reads = items.filter(({ request }) => request !== REST_OF_LOG).map(fromItem);
  const rest = items.find(({ request }) => request === REST_OF_LOG);
  if (!rest) return { reads };
  const { request, askedAt, fetchedAt, leftovers, ...fields } = rest;
  return { ...fields, orphanedRows: leftovers, reads };
}

/** Two fields are stored under other names than they have in memory. */
interface StoredItem extends Omit<LoggedRead, 'kind' | 'evictableRows'> {
  readonly request: string;
  readonly brought?: LoggedRead['evictableRows'];
  readonly leftovers?: ReadLog['orphanedRows'];
}

function toItem(read: LoggedRead): StoredItem {
  const { askedAt, fetchedAt, ids, hash, evictableRows: brought, expires, meta, next } = read;
  return { request: nameOf(read), askedAt, fetchedAt, ids, hash, brought, expires, meta, next };
}

function fromItem({ request, brought, ...fields }: StoredItem): LoggedRead {
  const read = { ...fields, evictableRows: brought };
  if (request === '') return { ...read, kind: 'list' };
  if (request.startsWith('?')) return { ...read, kind: 'query', query: request.slice(1) };
  return { ...read, kind: 'entity', id: request.slice(1) };
}

function parseItems(text: string | null): StoredItem[] {
  try {
    return (JSON.parse(text ?? '[]') as unknown[]).filter(isStoredItem);
  } catch {
    // Without the log the entities are still served, only with no age.
    return [];
  }
}

function isStoredItem(item: unknown): item is StoredItem {
  if (!isRecord(item)) return false;
  const { request, fetchedAt, ids = [] } = item;
  return typeof request === 'string' && typeof fetchedAt === 'number' && Array.isArray(ids);
}
