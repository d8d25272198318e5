import { RowDecoder as EntityDecoder } from '../store/stored-row';
import { StoredRow as EntityRow } from '../store/stored-row';
import { RowsById as Rows } from '../store/stored-row';
import { entityAfter } from '../http/entity-write';
import { Entry } from './entry';
import { withRealIds } from './prepare';
import { isTempId, RealIds } from './temp-id';

/** The row that an entry last gave, and what from. It lets an unchanged row keep its identity. */
export type OverlayMemo<T> = WeakMap<
  Entry,
  { readonly before?: T; readonly knownIds: number; readonly row: EntityRow<T> }
>;

/** Lays entries over rows, in place. A write that has failed is not shown. */
export function overlay<T>(
  rows: Map<string, EntityRow<T>>,
  entries: readonly Entry[],
  realIds: RealIds,
  decoder: EntityDecoder<T>,
  memo: OverlayMemo<T>,
): Rows<T> {
  for (const entry of entries) {
    const { state, method, entityId, realId, item } = entry;
    if (state === 'failed' || (state === 'sent' && realId === undefined)) continue;
    const id = `${realId ?? realIds.get(`${entityId}`) ?? entityId}`;
    const before = rows.get(id);
    if (method === 'DELETE') {
      rows.delete(id);
    } else if (before || item || method === 'POST' || (method === 'PUT' && !isTempId(id))) {
      let known = memo.get(entry);
      if (!known || known.before !== before?.value || known.knownIds !== realIds.size) {
        const row = rowAfter(entry, before, realIds, decoder);
        const same = known?.row.id === id && decoder.isSame(known.row, row);
        known = {
          before: before?.value,
          knownIds: realIds.size,
          row: same && known ? known.row : row,
        };
        memo.set(entry, known);
      }
      rows.set(id, known.row);
    }
  }
  return rows;
}

/** An entry as the page is to see it after a deploy. It is sent as it was queued. */
export function migrated<T>(entry: Entry, decoder: EntityDecoder<T>): Entry {
  const { method, body, idKey, entityId, version = 1 } = entry;
  // A step expects a whole entity, which a patch is not.
  if (!body || method === 'PATCH' || version >= decoder.version) return entry;
  try {
    const raw = { ...body, [idKey]: entityId };
    return { ...entry, body: decoder.upgrade(raw, version) as object };
  } catch {
    // The user's work is shown all the same, as it was written.
    return entry;
  }
}

/** The row that a write makes of the one before it. */
export function rowAfter<T>(
  entry: Entry,
  before: EntityRow<T> | undefined,
  realIds: RealIds,
  decoder: EntityDecoder<T>,
): EntityRow<T> {
  const [write] = withRealIds(migrated(entry, decoder), realIds);
  const raw = entityAfter(write, before?.raw);
  try {
    return decoder.accept(raw);
  } catch {
    // A schema may well refuse a temporary id. The user's work is shown all the same.
    return decoder.unchecked(`${write.realId ?? write.entityId}`, raw as object);
  }
}
