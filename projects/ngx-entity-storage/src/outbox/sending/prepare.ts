import { mayBeRounded } from '../../http/urls/item-url';
import { kindOf } from '../../http/writes/write';
import { Entry, EntryFields, FailedEntry, PendingEntry, SentEntry } from '../entries/entry';
import { toFailed } from '../entries/transitions';
import { withRealIds } from '../ids/real-ids';
import { EntryIndex } from '../stored/entry-index';
import { followsFailedCreate, NOT_CREATED } from './dependencies';

// How an entry depends on the ones before it.

/** The entry with the ids and the version that it is to leave with, or as failed if it must not. */
export function prepare(head: PendingEntry, index: EntryIndex): PendingEntry | FailedEntry {
  const entry = withRealIds({ ...head, wait: undefined, until: undefined }, index.realIds).write;
  const lastError = reasonNotToSend(head, index);
  if (lastError) return toFailed(entry, { status: 0, lastError });
  return { ...entry, ...baseOf(head, index.entries) };
}

export function reasonNotToSend(entry: PendingEntry, index: EntryIndex): string | undefined {
  const { missingIds } = withRealIds(entry, index.realIds);
  if (missingIds.length > 0 || followsFailedCreate(entry, index)) return NOT_CREATED;
  const hasIdInUrl = kindOf(entry) !== 'create' && kindOf(entry) !== 'action';
  if (hasIdInUrl && mayBeRounded(entry.entityId)) {
    return 'Its id is beyond Number.MAX_SAFE_INTEGER, and may have been rounded.';
  }
  return undefined;
}

/** Whether an entry needs an id or a version that only `fromRow` can find in an earlier answer. */
export function waitsForService(entry: PendingEntry, index: EntryIndex): boolean {
  if (index.inState('sent').size === 0) return false;
  const unmapped = [...index.inState('sent').values()].filter((sent) => sent.unmapped);
  const { missingIds } = withRealIds(entry, index.realIds);
  return unmapped.some(
    (sent) =>
      missingIds.includes(`${sent.entityId}`) ||
      (sent.id === entry.predecessorId && hidesBase(sent)),
  );
}

/** The `ETag` and the version that a write is based on. Only its own predecessors advance them. */
export function baseOf(
  entry: Entry,
  entries: ReadonlyMap<string, Entry>,
): Pick<EntryFields, 'etag' | 'rowVersion'> {
  let source = entry;
  let earlier = entries.get(entry.predecessorId ?? '');
  // A write that has never left passes on the base of the one before it.
  while (!source.attempts && earlier && earlier.id < source.id) {
    source = earlier;
    earlier = entries.get(source.predecessorId ?? '');
  }
  const rowVersion = entry.versionKey && (source.rowVersion ?? entry.rowVersion);
  const isOthersWildcard = source !== entry && source.etag === '*';
  if (isOthersWildcard) return { etag: entry.etag, rowVersion };
  return { etag: entry.etagKey ? (source.etag ?? entry.etag) : source.etag, rowVersion };
}

function hidesBase({ unmapped, versionKey, etagKey }: SentEntry): boolean {
  return [versionKey, etagKey].some((key) => key && !(key in Object(unmapped?.row)));
}
