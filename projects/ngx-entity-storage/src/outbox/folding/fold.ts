import { isRecord, isSameJson, pickFields } from '../../http/json';
import { isEdit, kindOf } from '../../http/writes/write';
import { fieldOf } from '../../store/entity-id';
import { hasLeft, PendingEntry } from '../entries/entry';
import { storedBody } from '../entries/new-entry';
import { hasBase } from '../entries/transitions';
import { EntryIndex } from '../stored/entry-index';

/** Two neighbours in the queue that are to become one write. */
export interface Fold {
  readonly first: PendingEntry;
  readonly second: PendingEntry;
}

/** The first two neighbours that the option `coalesce` lets become one write. */
export function findFold(
  index: EntryIndex,
  isFree: (entry: PendingEntry) => boolean,
): Fold | undefined {
  // A command may be about to discard one of them.
  if (index.foldableIds.size < 2 || index.commands.size > 0) return undefined;
  let first: PendingEntry | undefined;
  for (const second of index.inState('pending').values()) {
    if (first && canFold(first, second, index) && isFree(first) && isFree(second)) {
      return { first, second };
    }
    first = second;
  }
  return undefined;
}

/** The first write, with the changes of the second too. A body for `toBody` is still to be made. */
export function folded({ first, second }: Fold): PendingEntry {
  const keepsMethod = kindOf(second) === 'patch' || kindOf(first) === 'create';
  const write = { ...first, method: keepsMethod ? first.method : second.method, isFolded: true };
  const was = first.readBack?.was;
  // Each field keeps the value that it had before its earliest edit.
  const readBack = was ? { was: { ...second.readBack?.was, ...was } } : first.readBack;
  return { ...write, body: storedBody(foldedBody(first, second), write), readBack };
}

/** The body that does to the entity what the two writes would do, one after the other. */
function foldedBody(first: PendingEntry, second: PendingEntry): object {
  // With read-back an update stands for its changes alone, and may not know of the first write's.
  if (second.readBack)
    return { ...second.body, ...first.body, ...changesOf(first), ...changesOf(second) };
  if (kindOf(second) === 'patch') return { ...first.body, ...second.body };
  const lookup = first.readBack?.lookup;
  return { ...second.body, ...(lookup && pickFields(first.body, [lookup.field])) };
}

function changesOf({ body, readBack }: PendingEntry): object {
  return pickFields(body, Object.keys(readBack?.was ?? {}));
}

function canFold(first: PendingEntry, second: PendingEntry, index: EntryIndex): boolean {
  if (!isFoldable(first) || !isFoldable(second) || !isEdit(second)) return false;
  if (!(isEdit(first) || kindOf(first) === 'create') || !index.isSameEntity(first, second)) {
    return false;
  }
  const isSameKindOfRequest =
    (kindOf(first) === 'create' || !first.readBack === !second.readBack) &&
    first.url === second.url &&
    first.storeVersion === second.storeVersion &&
    isSameJson(first.headers, second.headers);
  // A write from a stale form has to meet the server with its own version.
  const isOnSameBase = !hasBase(second) || second.predecessorId !== undefined;
  return isSameKindOfRequest && isOnSameBase && !mayLoseNestedFields(first, second);
}

function isFoldable(entry: PendingEntry): boolean {
  const isForced = entry.isForced || entry.readBack?.forcedFields;
  return !!entry.coalesce && !hasLeft(entry) && !isForced && !changesId(entry);
}

function changesId({ body, idKey, entityId }: PendingEntry): boolean {
  return `${fieldOf(body, idKey) ?? entityId}` !== `${entityId}`;
}

/** A server may merge a patch deeply, and then keep what a later one does not name. */
function mayLoseNestedFields(first: PendingEntry, second: PendingEntry): boolean {
  if (kindOf(second) !== 'patch') return false;
  const fields = Object.entries(second.body ?? {});
  return fields.some(([name, value]) => !namesAllOf(fieldOf(first.body, name), value));
}

function namesAllOf(earlier: unknown, later: unknown): boolean {
  if (!isRecord(earlier) || !isRecord(later)) return true;
  return Object.keys(earlier).every(
    (name) => name in later && namesAllOf(earlier[name], later[name]),
  );
}
