import { isRecord } from '../../http/json';
import { itemUrlOf } from '../../http/urls/item-url';
import { isWriteMethod } from '../../http/writes/write';
import { Command, Entry, PendingEntry } from '../entries/entry';
import { hasEmbeddedTempId } from '../ids/real-ids';

/** The newest format that this release reads. */
const FORMAT = 2;

/** The fields that a release which knows only format 1 would ignore, and so send the write wrongly. */
const FIELDS_OF_FORMAT_2 = [
  ...['isAction', 'itemUrl', 'headers', 'payload', 'versionKey', 'etagKey'],
  ...['base', 'service', 'files'],
] as const;

/** What a key of the queue holds. */
export type StoredItem =
  | { readonly kind: 'entry'; readonly entry: Entry }
  | { readonly kind: 'command'; readonly command: Command }
  | { readonly kind: 'unreadable'; readonly code: 'corrupt' | 'version' };

/** An entry with the names that two of its counts have in storage. */
export type StoredEntry = Entry & {
  readonly strikes?: number;
  readonly busy?: number;
};

export function entryToText(entry: Entry): string {
  return JSON.stringify({ format: formatOf(entry), ...toStoredEntry(entry), id: undefined });
}

/** A command has the format of its entry, since a release that cannot read that would drop it. */
export function commandToText(command: Command, target: Entry): string {
  return JSON.stringify({ format: formatOf(target), ...command });
}

export function itemFromText(id: string, text: string): StoredItem {
  const stored = parse(text);
  const { format, ...fields } = isRecord(stored) ? stored : { format: undefined };
  const item = format === 1 || format === FORMAT ? itemFromFields(id, fields) : undefined;
  // Format 2 may gain kinds of write, so one that is not understood counts as a newer release's.
  return item ?? { kind: 'unreadable', code: Number(format) >= FORMAT ? 'version' : 'corrupt' };
}

export function toStoredEntry(entry: Entry): StoredEntry {
  const { serverErrors, busyAnswers, ...fields } = entry as PendingEntry;
  return { ...fields, strikes: serverErrors, busy: busyAnswers };
}

export function fromStoredEntry({ strikes, busy, ...fields }: StoredEntry): Entry {
  const counts = fields.state === 'pending' ? { serverErrors: strikes, busyAnswers: busy } : {};
  return { ...fields, ...counts } as Entry;
}

function itemFromFields(id: string, fields: Record<string, unknown>): StoredItem | undefined {
  const { rev, command } = fields;
  if (!Number.isInteger(rev)) return undefined;
  if (command === 'retry' || command === 'discard') {
    return { kind: 'command', command: fields as unknown as Command };
  }
  const entry = fromStoredEntry({ ...fields, id } as unknown as StoredEntry);
  return !command && isValid(entry) ? { kind: 'entry', entry } : undefined;
}

function formatOf(entry: Entry): 1 | 2 {
  // A finished entry is never sent, and an old tab can use its real id.
  if (entry.state === 'done') return 1;
  const hasNewField = FIELDS_OF_FORMAT_2.some((name) => entry[name as keyof Entry] !== undefined);
  return hasNewField || hasEmbeddedTempId(entry) ? 2 : 1;
}

function isValid(entry: Entry): boolean {
  const { state, method, url, store, idKey, entityId, isAction } = entry;
  if (!['pending', 'failed', 'sent', 'done'].includes(state) || !isWriteMethod(method))
    return false;
  if ([url, store, idKey].some((field) => typeof field !== 'string')) return false;
  if (isAction && entityId === '') return true;
  try {
    // As text, so that a number which may have been rounded fails in the open, when it is due.
    return !!itemUrlOf(entry, typeof entityId === 'number' ? `${entityId}` : entityId);
  } catch {
    // The id is missing, or cannot be in a URL.
    return false;
  }
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The caller reports it, and leaves the text where it is.
    return undefined;
  }
}
