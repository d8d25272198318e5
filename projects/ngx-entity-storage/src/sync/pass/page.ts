import { HttpParams, HttpResponse } from '@angular/common/http';
import { filter, Observable } from 'rxjs';
import { isSameRow } from '../../http/cache/requests-in-flight';
import { Endpoint, realUrlsOf } from '../../http/endpoint';
import { describeRequest } from '../../http/network/request';
import { askServer, Reply } from '../../http/reads/ask-server';
import { assertExactId, decodeRows, itemsOfList } from '../../http/rows/decode-response';
import { ReadData } from '../../http/reads/judge-read';
import { RemoteCollection } from '../../http/remote-collection';
import { messageOf, StorageError } from '../../storage/storage-error';
import { requireId } from '../../store/entity-id';
import { ChangesById, RowDecoder, StoredRow } from '../../store/stored-row';
import { SyncedResourceOptions } from '../sync-options';

/** One answer of a pass. */
export interface Page<T> {
  readonly response: HttpResponse<unknown>;
  readonly changes: ChangesById<T>;
  /** How many raw rows it has, with deletions and skipped ones, as an offset has to count them. */
  readonly itemCount: number;
  readonly derivesIds: boolean;
  /** False if the server may have more than this page and those that `next` finds. */
  readonly isComplete: boolean;
}

/** Asks for a page, past every cache. It emits one reply, and never errors. */
export function askForPage<T extends object>(
  endpoint: Endpoint<T>,
  options: SyncedResourceOptions<T>,
  params: HttpParams,
): Observable<Reply<Page<T>>> {
  const { collection } = endpoint;
  const namespace = collection.store.namespace();
  const urls = realUrlsOf(endpoint);
  const request = describeRequest(collection.options, {
    method: 'GET',
    url: urls.url,
    params,
    isBackground: true,
    // An interceptor may repeat the request with the next user's token.
    mayLeave: () => namespace === collection.store.namespace(),
  });
  const decode = (data: ReadData): Page<T> => decodePage(collection, options, data);
  const history = { url: urls.url, namespace, lastReadAt: 0, writtenAt: Infinity };
  return askServer(collection, { request, urls, isPage: true, decode }, history).pipe(
    filter((reply) => reply.kind !== 'slow'),
  );
}

export function rowsOf<T>({ changes }: Page<T>): StoredRow<T>[] {
  return [...changes.values()].filter((row) => row !== undefined);
}

/** Whether a page has the rows of the one before, as some servers answer past the end. */
export function repeats<T>({ changes }: Page<T>, before: Page<T>, decoder: RowDecoder<T>): boolean {
  if (changes.size === 0 || changes.size !== before.changes.size) return false;
  for (const [id, row] of changes) {
    if (!before.changes.has(id) || !isSameRow(decoder, row, before.changes.get(id))) return false;
  }
  return true;
}

/** The text of a deleted row's id. It throws for one that may name another row, or none. */
export function exactId(id: unknown, url: string): string {
  try {
    assertExactId(id);
  } catch (cause) {
    throw new StorageError('invalid', url, messageOf(cause));
  }
  return requireId(id, url, "a deleted row's id");
}

function decodePage<T extends object>(
  collection: RemoteCollection<T>,
  { deletedId, next }: SyncedResourceOptions<T>,
  { answer, body, isComplete }: ReadData,
): Page<T> {
  const items = itemsOfList(collection, body);
  const changes = new Map<string, StoredRow<T> | undefined>();
  let derivesIds = false;
  // A feed of changes may tell of one row twice, so rows and deletions are taken in their order.
  let run: unknown[] = [];
  const endRun = (): void => {
    const decoded = decodeRows(collection, run);
    decoded.rows.forEach((row, id) => changes.set(id, row));
    derivesIds ||= decoded.derivesIds;
    run = [];
  };
  for (const item of items) {
    const id = deletedId?.(item) ?? null;
    if (id === null) {
      run.push(item);
    } else {
      endRun();
      changes.set(exactId(id, collection.options.url), undefined);
    }
  }
  endRun();

  return {
    response: answer.original as HttpResponse<unknown>,
    changes,
    itemCount: items.length,
    derivesIds,
    // PostgREST answers each page with 206.
    isComplete: isComplete || (answer.status === 206 && !!next),
  };
}
