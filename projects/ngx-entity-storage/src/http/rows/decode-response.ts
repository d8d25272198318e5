import { StorageError, withAdvice } from '../../storage/storage-error';
import { fieldOf, idText } from '../../store/entity-id';
import { RowsById, StoredRow } from '../../store/stored-row';
import { isRecord, valueAt } from '../json';
import { RemoteCollection } from '../remote-collection';
import { mayBeRounded } from '../urls/item-url';
import { unexpectedResponse } from '../reads/judge-read';

declare const ngDevMode: unknown;

export interface DecodedRows<T> {
  readonly rows: RowsById<T>;
  /** Whether `fromRow` has given a row another id than the one that it came with. */
  readonly derivesIds: boolean;
}

/** The rows of a list response. It throws `'invalid'` unless all of them can be used. */
export function decodeList<T extends object>(
  collection: RemoteCollection<T>,
  body: unknown,
): DecodedRows<T> {
  return decodeRows(collection, itemsOfList(collection, body));
}

/** The raw rows in a list response. It throws `'invalid'` if there is no list. */
export function itemsOfList<T extends object>(
  { options }: RemoteCollection<T>,
  body: unknown,
): readonly unknown[] {
  let items: unknown;
  try {
    items = options.fromList ? options.fromList(body) : valueAt(body, options.listPath);
  } catch (cause) {
    throw unexpectedResponse(options.url, cause);
  }
  if (!Array.isArray(items)) throw notAList(options.url);
  return items;
}

/** The same for the response to a read by id. */
export function decodeItem<T extends object>(
  collection: RemoteCollection<T>,
  body: unknown,
  etagHeader: string | undefined,
): DecodedRows<T> {
  const { itemPath, etagKey } = collection.options;
  const withEtag = (entity: unknown): unknown =>
    etagKey && etagHeader && isRecord(entity) ? { [etagKey]: etagHeader, ...entity } : entity;
  return decodeRows(collection, [valueAt(body, itemPath)], withEtag);
}

/** Raw rows as the store takes them. It throws `'invalid'` unless all of them can be used. */
export function decodeRows<T extends object>(
  collection: RemoteCollection<T>,
  items: readonly unknown[],
  complete: (entity: unknown) => unknown = (entity) => entity,
): DecodedRows<T> {
  const { options, store } = collection;
  const { idKey } = store.decoder;
  const rows = new Map<string, StoredRow<T>>();
  let derivesIds = false;
  let repeatedId: string | undefined;

  try {
    for (const item of items) {
      const entity = options.fromRow ? options.fromRow(item) : item;
      if (entity === null && options.fromRow) continue;
      if (!isRecord(entity))
        throw new Error(`an entity must be an object, not ${JSON.stringify(entity)?.slice(0, 40)}`);
      assertExactId(entity[idKey]);
      const row = store.decoder.accept(complete(entity));
      const sentId = idText(fieldOf(item, idKey));
      derivesIds ||= !!options.fromRow && !!sentId && sentId !== row.id;
      if (rows.has(row.id)) repeatedId = row.id;
      rows.set(row.id, row);
    }
  } catch (cause) {
    throw unexpectedResponse(options.url, cause);
  }
  if (repeatedId) collection.report(repeatedIdError(options.url, repeatedId));
  return { rows, derivesIds };
}

export function assertExactId(id: unknown): void {
  if (!mayBeRounded(id)) return;
  throw new Error(
    `the id ${id} is beyond Number.MAX_SAFE_INTEGER and may have been rounded; send ids as strings`,
  );
}

function notAList(url: string): StorageError {
  const error = unexpectedResponse(url, 'the entities must be an array');
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    const advice =
      'Set listPath or fromList to find the list, or use cachedResource for one object.';
    return withAdvice(error, advice);
  }
  return error;
}

function repeatedIdError(url: string, id: string): StorageError {
  const problem = `the response has the id ${JSON.stringify(id)} more than once, and only its last row is kept`;
  const error = new StorageError('invalid', url, problem);
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    return withAdvice(error, "Check the store's idKey, or derive a unique id in fromRow.");
  }
  return error;
}
