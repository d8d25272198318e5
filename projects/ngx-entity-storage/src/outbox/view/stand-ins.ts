import { isRecord } from '../../http/json';
import { EntityId } from '../../store/entity-id';
import { RowDecoder, StoredRow } from '../../store/stored-row';
import { hasTempId } from '../ids/real-ids';
import { isTempId } from '../ids/temp-id';

/** Makes up an id that a schema may accept, from its number among the row's temporary ids. */
type StandIn = (count: number) => EntityId;

const KINDS: readonly (StandIn | undefined)[] = [
  (count) => 2_147_000_000 + count,
  (count) => `87000000-0000-4000-8000-${`${count}`.padStart(12, '0')}`,
  undefined,
];

/**
 * The row for an entity with temporary ids, which a schema that wants numbers or UUIDs refuses.
 * The schema sees stand-ins, so that the row gets its defaults and conversions like any other.
 */
export function rowWithTempIds<T>(
  id: string,
  entity: object,
  decoder: RowDecoder<T>,
): StoredRow<T> {
  const row = decoder.unchecked(id, entity);
  if (!hasTempId(JSON.stringify(entity))) return row;
  for (const ownKind of KINDS) {
    for (const otherKind of KINDS) {
      const value = decodeWith(entity, decoder, (tempId) => (tempId === id ? ownKind : otherKind));
      if (value) return { ...row, value };
    }
  }
  // The user's work is shown all the same.
  return row;
}

function decodeWith<T>(
  entity: object,
  decoder: RowDecoder<T>,
  kindFor: (tempId: string) => StandIn | undefined,
): T | undefined {
  const tempIds = new Map<string, EntityId>();
  const withStandIns = mapIds(entity, (value) => {
    const standIn = isTempId(value) ? kindFor(`${value}`)?.(tempIds.size) : undefined;
    if (standIn !== undefined) tempIds.set(`${standIn}`, value);
    return standIn ?? value;
  });
  try {
    const { value: decoded } = decoder.accept(withStandIns);
    return mapIds(decoded, (value) => tempIds.get(`${value}`) ?? value);
  } catch {
    // The schema may want another kind of id.
    return undefined;
  }
}

/** A copy in which each string and number is replaced. Dates and other instances are shared. */
function mapIds<V>(value: V, replace: (value: EntityId) => EntityId): V {
  if (typeof value === 'string' || typeof value === 'number') return replace(value) as V;
  if (Array.isArray(value)) return value.map((item: unknown) => mapIds(item, replace)) as V;
  if (!isRecord(value) || Object.getPrototypeOf(value) !== Object.prototype) return value;
  const fields = Object.entries(value).map(([name, field]) => [name, mapIds(field, replace)]);
  return Object.fromEntries(fields) as V;
}
