import { isRecord } from '../../http/json';
import { itemUrlOf } from '../../http/urls/item-url';
import { isWriteMethod } from '../../http/writes/write';
import { Command, Entry } from '../entries/entry';
import { hasEmbeddedTempId, hasTempIdInJsonField } from '../ids/real-ids';
import { formatOfFields, withOwnNames, withStoredNames } from './stored-fields';

/** The newest format that this release reads. */
const NEWEST_FORMAT = 3;

/** What a key of the queue holds. */
export type StoredItem =
  | { readonly kind: 'entry'; readonly entry: Entry }
  | { readonly kind: 'command'; readonly command: Command }
  | { readonly kind: 'unreadable'; readonly code: 'corrupt' | 'version' };

/** An entry with the names that its fields have in storage. */
export type StoredEntry = Pick<Entry, 'rev'>;

export function entryToText(entry: Entry): string {
  return JSON.stringify({ format: formatOf(entry), ...toStoredEntry(entry), id: undefined });
}

/** A command has the format of its entry, since a release that cannot read that would drop it. */
export function commandToText(command: Command, target: Entry): string {
  return JSON.stringify({ format: formatOf(target), ...withStoredNames(command) });
}

export function itemFromText(id: string, text: string): StoredItem {
  const stored = parse(text);
  const { format, ...fields } = isRecord(stored) ? stored : { format: undefined };
  const isKnown =
    Number.isInteger(format) && Number(format) >= 1 && Number(format) <= NEWEST_FORMAT;
  const item = isKnown ? itemFromFields(id, withOwnNames(fields)) : undefined;
  // From format 2 on, a write that is not understood may be of a kind that a later release added.
  return item ?? { kind: 'unreadable', code: Number(format) >= 2 ? 'version' : 'corrupt' };
}

export function toStoredEntry(entry: Entry): StoredEntry {
  return withStoredNames(entry) as StoredEntry;
}

export function fromStoredEntry(stored: StoredEntry): Entry {
  return withOwnNames(stored) as unknown as Entry;
}

function itemFromFields(id: string, fields: Record<string, unknown>): StoredItem | undefined {
  const { rev, command } = fields;
  if (!Number.isInteger(rev)) return undefined;
  if (command === 'retry' || command === 'discard') {
    return { kind: 'command', command: fields as unknown as Command };
  }
  const entry = { ...fields, id } as unknown as Entry;
  return !command && isValid(entry) ? { kind: 'entry', entry } : undefined;
}

function formatOf(entry: Entry): number {
  // A finished entry is never sent, and an old tab can use its real id.
  if (entry.state === 'done') return 1;
  const format = formatOfFields(entry);
  if (hasTempIdInJsonField(entry)) return Math.max(format, 3);
  return format === 1 && hasEmbeddedTempId(entry) ? 2 : format;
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
