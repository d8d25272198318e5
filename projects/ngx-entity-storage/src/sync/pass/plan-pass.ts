import { HttpParams } from '@angular/common/http';
import { fieldOf } from '../../store/entity-id';
import { SyncState } from '../../http/log/sync-state';
import { layOver, paramsOfLink } from '../../http/reads/next-page';

const DAY = 86_400_000;

/** What a stored state is judged by. */
export interface Circumstances {
  readonly params: string;
  readonly version: number;
  /** False for a database that has fallen back on memory. The log outlasts its rows. */
  readonly areRowsStored: boolean;
  /** How many of the sync's rows the store has now. */
  readonly rowCount: number;
  readonly now: number;
  readonly fullSyncEvery: number | undefined;
}

/**
 * The state from which a pass begins. It has a `position` if a pass was cut off, and `changes` only
 * if the pass need not be whole.
 */
export function stateAtStart(stored: unknown, circumstances: Circumstances): SyncState {
  const { params, version, areRowsStored, rowCount, now, fullSyncEvery = DAY } = circumstances;
  const storeVersion = areRowsStored ? version : null;
  const fresh = { params, storeVersion, storedCount: 0, loadedCount: 0, endedPasses: 0 };
  if (!isSyncState(stored)) return fresh;

  const { storedCount, endedPasses, expires = Infinity, wholeAt = -Infinity } = stored;
  const isWiped = rowCount === 0 && storedCount > 0;
  if (isWiped || expires <= now) return fresh;

  const whole = { ...fresh, storedCount: Math.min(storedCount, rowCount) };
  // Only a pass that is not cut off removes the rows of other `params`, and until then there is no list to show.
  const isOfOtherParams = stored.params !== params || stored.hasOtherRows;
  if (isOfOtherParams) return rowCount > 0 ? { ...whole, hasOtherRows: true } : fresh;
  const isTrusted = areRowsStored && stored.storeVersion === storeVersion;
  // The list is still worth showing while a whole pass runs.
  if (!isTrusted || rowCount < storedCount)
    return { ...whole, endedPasses, expires: stored.expires };

  // A clock that was set back must not put the next whole pass off.
  const ageOf = (time: number): number => Math.abs(now - time);
  if (stored.position) {
    // A server may fail for ever on a cursor that has expired.
    const isTooOld = ageOf(stored.position.startedAt) >= Math.max(fullSyncEvery, DAY);
    return isTooOld ? withoutPosition(stored) : stored;
  }
  const isWholeDue = ageOf(wholeAt) >= fullSyncEvery;
  return isWholeDue ? withoutPosition(stored) : { ...stored, loadedCount: 0 };
}

/** The state from which the next pass is whole. */
export function withoutPosition(state: SyncState): SyncState {
  return { ...state, loadedCount: 0, wholeAt: undefined, changes: undefined, position: undefined };
}

/** The parameters of the first page that a pass asks for. */
export function firstParams(params: HttpParams, { position, changes }: SyncState): HttpParams {
  if (position) return paramsOfLink(`?${position.query}`);
  return changes ? layOver(params, paramsOfLink(`?${changes.query}`)) : params;
}

/** What the result of `next` is laid over. A link to changes is good for their first page only. */
export function baseParams(params: HttpParams, state: SyncState): HttpParams {
  return state.changes?.isLink ? params : firstParams(params, { ...state, position: undefined });
}

/** A state that is damaged only costs a whole pass. */
function isSyncState(state: unknown): state is SyncState {
  const { storedCount, loadedCount, endedPasses, changes, position } = Object(state) as SyncState;
  const hasQuery = (part: unknown): boolean => !part || typeof fieldOf(part, 'query') === 'string';
  const counts = [storedCount, loadedCount, endedPasses, position ? position.pageNumber : 0];
  return counts.every(Number.isInteger) && hasQuery(changes) && hasQuery(position);
}
