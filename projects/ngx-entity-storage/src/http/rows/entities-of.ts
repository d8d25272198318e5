import { deepFreeze } from '../../decoding/json/deep-freeze';
import { StoredRow } from '../../store/stored-row';

const entitiesByRows = /* @__PURE__ */ new WeakMap<object, readonly unknown[]>();

/** The entities of some rows, frozen. All readers of the same list of rows share them. */
export function entitiesOf<T>(rows: readonly StoredRow<T>[]): readonly T[] {
  const entities = entitiesByRows.get(rows) ?? Object.freeze(rows.map(frozenEntityOf));
  entitiesByRows.set(rows, entities);
  return entities as readonly T[];
}

export function frozenEntityOf<T>({ value }: StoredRow<T>): T {
  return Object.isFrozen(value) ? value : deepFreeze(value);
}

export function haveSameItems<V>(list: readonly V[], other: readonly V[]): boolean {
  if (list === other) return true;
  if (list.length !== other.length) return false;
  // From the end, where new rows are. On a frozen array, `every` takes four times as long.
  for (let at = list.length - 1; at >= 0; at--) if (list[at] !== other[at]) return false;
  return true;
}
