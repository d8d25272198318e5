import { RowDecoder as Decoder } from '../store/stored-row';
import { isExpired } from '../decoding/row';
import { StoredRow as EntityRow } from '../store/stored-row';
import { ChangesById as RowChanges } from '../store/stored-row';
import { RowsById as Rows } from '../store/stored-row';
import { Fetch } from './fetch-log';
import { fingerprint } from './fingerprint';

/** A request that is on its way, and what has happened to the cache since it left. */
export interface Flight<T> {
  readonly askedAt: number;
  /** For a read, the rows as it expects to find them. Any other row is somebody's newer write. */
  readonly expected?: Map<string, EntityRow<T> | undefined>;
  /** The entities for which something newer is known. */
  readonly overtaken: Set<string>;
  /** A newer answer has brought the whole list. */
  outdated?: boolean;
  /** A newer read has set the status. */
  silent?: boolean;
  /** The namespace was cleared. */
  dropped?: boolean;
}

export type SameRow<T> = (a?: EntityRow<T>, b?: EntityRow<T>) => boolean;

/** The changes of an answer that undo nothing newer. For a whole list, the new list. */
export function reconcile<T>(
  { expected, overtaken }: Flight<T>,
  changes: RowChanges<T>,
  current: Rows<T>,
  whole: boolean,
  same: SameRow<T>,
): RowChanges<T> {
  const result = new Map(changes);
  for (const id of whole ? [...changes.keys(), ...current.keys()] : changes.keys()) {
    const row = current.get(id);
    const seen = expected?.get(id);
    // A row that has merely expired was not removed by anybody.
    const untouched = !expected || same(seen, row) || (!row && seen && isExpired(seen));
    if (untouched && !overtaken.has(id)) continue;
    // A layout writes to the rows that it is given, so it gets a copy.
    if (whole && row) result.set(id, { ...row });
    else result.delete(id);
  }
  return result;
}

/**
 * Lets a read replace what an older read of another tab or service has stored meanwhile. The
 * fingerprint proves that the rows are that answer and nothing else, so no write is undone.
 */
export function expectOlderAnswers<T>(
  { askedAt, expected }: Flight<T>,
  fetches: readonly Fetch[],
  current: Rows<T>,
  decoder: Decoder<T>,
): void {
  for (const fetch of fetches) {
    if (!(fetch.askedAt < askedAt && askedAt <= fetch.fetchedAt)) continue;
    const ids = (fetch.request && fetch.ids) || [...current.keys()];
    const rows = ids.flatMap((id) => current.get(id) ?? []);
    if (fingerprint(rows, decoder) !== fetch.hash) continue;
    if (!fetch.request) expected?.clear();
    for (const id of ids) expected?.set(id, current.get(id));
  }
}

/** Tells the other flights, oldest first, about an answer that is being stored. */
export function land<T>(
  flights: Iterable<Flight<T>>,
  landing: Flight<T>,
  changes: RowChanges<T>,
  whole: boolean,
): void {
  let older = true;
  for (const flight of flights) {
    const { expected, overtaken } = flight;
    if (flight === landing) {
      older = false;
    } else if (!landing.expected) {
      // The server may have answered even a newer read before it made this write.
      if (older || expected) for (const id of changes.keys()) overtaken.add(id);
    } else if (expected && !older) {
      if (whole) expected.clear();
      changes.forEach((row, id) => expected.set(id, row));
    } else if (expected && whole) {
      flight.outdated = true;
    } else if (expected) {
      for (const id of changes.keys()) overtaken.add(id);
    }
  }
}
