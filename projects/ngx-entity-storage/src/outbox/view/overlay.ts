import { entityAfter } from '../../http/writes/apply/entity-after';
import { changedIdOf } from '../../http/writes/apply/rename';
import { AcceptedWrite, isPartial, kindOf } from '../../http/writes/write';
import { RowSnapshot } from '../../store/row-snapshot';
import { RowDecoder, RowsById, StoredRow } from '../../store/stored-row';
import { Entry, isAccepted, realIdOf } from '../entries/entry';
import { isTempId } from '../ids/temp-id';
import { rowWithTempIds } from './stand-ins';

interface LaidOver<T> {
  readonly rows: RowsById<T>;
  readonly entries: readonly Entry[];
  readonly hiddenId: string | undefined;
  readonly result: RowsById<T>;
}

/** Lays a store's queued writes over its rows. A row that has not changed is the same object. */
export class Overlay<T> {
  readonly #decoder: RowDecoder<T>;
  /** The row that each entry last gave, and the entity that it was made from. */
  readonly #rowsByEntry = new WeakMap<Entry, { before: T | undefined; row: StoredRow<T> }>();
  /** The last result. Its rows outlast a rewrite of their entries. */
  #last?: LaidOver<T>;

  constructor(decoder: RowDecoder<T>) {
    this.#decoder = decoder;
  }

  /**
   * All rows. If the queue has only grown since the last call, only its new entries are applied.
   *
   * @param hiddenId A stored row that is not to be shown.
   */
  over(rows: RowsById<T>, entries: readonly Entry[], hiddenId?: string): RowsById<T> {
    if (entries.length === 0) {
      this.#last = undefined;
      return rows;
    }
    const last = this.#last;
    const continues =
      last?.rows === rows && last.hiddenId === hiddenId && startsWith(entries, last.entries);
    if (continues && entries.length === last.entries.length) return last.result;

    const newEntries = entries.slice(continues ? last.entries.length : 0);
    const shown = hiddenId ? RowSnapshot.of(rows).with([[hiddenId, undefined]]) : rows;
    const result = this.#apply(newEntries, continues ? last.result : shown);
    this.#last = { rows, entries, hiddenId, result };
    return result;
  }

  /** One row, given the entries of its entity. */
  overRow(
    id: string,
    row: StoredRow<T> | undefined,
    entries: readonly Entry[],
  ): StoredRow<T> | undefined {
    return this.#apply(entries, new RowSnapshot(row ? [row] : [])).get(id);
  }

  #apply(entries: readonly Entry[], rows: RowsById<T>): RowsById<T> {
    const changes: [string, StoredRow<T> | undefined][] = [];
    const changedRows = new Map<string, StoredRow<T> | undefined>();
    const rowOf = (id: string): StoredRow<T> | undefined =>
      changedRows.has(id) ? changedRows.get(id) : rows.get(id);
    const change = (id: string, row: StoredRow<T> | undefined): void => {
      changes.push([id, row]);
      changedRows.set(id, row);
    };

    for (const entry of entries) {
      const id = shownIdOf(entry);
      if (id === undefined) continue;
      if (kindOf(entry) === 'remove') {
        change(id, undefined);
        continue;
      }
      const oldId = isAccepted(entry) ? changedIdOf(entry) : undefined;
      const before = rowOf(oldId ?? id);
      if (oldId) change(oldId, undefined);
      if (before || makesRow(entry, id)) change(id, this.#rowAfter(entry, before));
    }
    return RowSnapshot.of(rows).with(changes);
  }

  #rowAfter(entry: Entry, before: StoredRow<T> | undefined): StoredRow<T> {
    const known = this.#rowsByEntry.get(entry);
    if (known && known.before === before?.value) return known.row;

    const made = rowAfter(entry, before, this.#decoder);
    const candidates = [known?.row, this.#last?.result.get(made.id)];
    const row = candidates.find((old) => old && this.#decoder.isSame(old, made)) ?? made;
    this.#rowsByEntry.set(entry, { before: before?.value, row });
    return row;
  }
}

/** The id under which the page shows an entry's entity. A write that has failed is not shown. */
export function shownIdOf(entry: Entry): string | undefined {
  if (entry.state === 'failed') return undefined;
  const id = isAccepted(entry) ? entry.realId : entry.entityId;
  return id === undefined ? undefined : `${id}`;
}

/** The row that a write makes of the one before it. */
export function rowAfter<T>(
  entry: Entry,
  before: StoredRow<T> | undefined,
  decoder: RowDecoder<T>,
): StoredRow<T> {
  const entity = entityAfter(migrated(entry, decoder), before?.raw);
  try {
    return decoder.accept(entity);
  } catch {
    return rowWithTempIds(`${realIdOf(entry) ?? entry.entityId}`, entity, decoder);
  }
}

/** A write as the page is to see it after a deploy. It is sent as it was queued. */
export function migrated<T>(entry: Entry, decoder: RowDecoder<T>): AcceptedWrite {
  const { body, idKey, entityId, storeVersion = 1 } = entry;
  // A migration expects a whole entity, which a patch is not.
  if (!body || isPartial(entry) || storeVersion >= decoder.version) return entry;
  try {
    return {
      ...entry,
      body: decoder.upgrade({ ...body, [idKey]: entityId }, storeVersion) as object,
    };
  } catch {
    // The user's work is shown all the same, as it was written.
    return entry;
  }
}

/** Whether a write gives a whole entity where there was no row. */
function makesRow(entry: Entry, id: string): boolean {
  if (isAccepted(entry) && entry.item) return true;
  // An update with a temporary id has no row only if the create has failed.
  return kindOf(entry) === 'create' || (kindOf(entry) === 'update' && !isTempId(id));
}

function startsWith(entries: readonly Entry[], start: readonly Entry[]): boolean {
  return entries === start || start.every((entry, index) => entry === entries[index]);
}
