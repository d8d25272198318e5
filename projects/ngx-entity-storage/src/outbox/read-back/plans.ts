import { copyAsJson, pickFields } from '../../http/json';
import { toHttpParams } from '../../http/reads/next-page';
import { RemoteCollection } from '../../http/remote-collection';
import { kindOf, Write } from '../../http/writes/write';
import { messageOf, StorageError } from '../../storage/storage-error';
import { EntityId, fieldOf, idText } from '../../store/entity-id';
import { StoredRow } from '../../store/stored-row';
import { RetryChoice } from '../attempts/read-back-hooks';
import { FailedEntry } from '../entries/entry';
import { Lookup, ReadBackPlan } from '../entries/read-back-plan';
import { Fields, isSame } from './merge';

/** The plan for a new write. Undefined if it is to leave without read-back. */
export function planOf<T extends object>(
  write: Write,
  collection: RemoteCollection<T>,
  shown: StoredRow<T> | undefined,
): ReadBackPlan | undefined {
  if (kindOf(write) === 'create') {
    const lookup = lookupOf(write, collection);
    return lookup && { lookup };
  }
  // What the user changed in an older row cannot be told from what others have changed since.
  const isFromOlderRow = write.seenBase?.isShown === false;
  if (!shown || isFromOlderRow || collection.options.readBack === false) return undefined;
  return { was: changedFields(write, shown.raw as object, shown.value) };
}

/** The plan for a failed write that is tried again. */
export function replanOf(
  entry: FailedEntry,
  { body, force }: RetryChoice,
  collection: RemoteCollection<object> | undefined,
): ReadBackPlan {
  const plan = { ...entry.readBack, merges: undefined };
  if (!body) {
    const forced = force ? (entry.conflicts ?? []).map(({ field }) => field) : [];
    const forcedFields = [...(plan.forcedFields ?? []), ...forced];
    return forced.length > 0 ? { ...plan, forcedFields } : plan;
  }

  const write = { ...entry, body };
  if (kindOf(entry) === 'create') {
    const field = plan.lookup?.field ?? entry.idKey;
    const isSameRow = fieldOf(body, field) === fieldOf(entry.body, field);
    const lookup = isSameRow ? plan.lookup : collection && lookupOf(write, collection);
    return { ...plan, lookup, hasNewBody: true };
  }
  const row = rowBehindNewBody(entry, collection);
  // Without its schema, a field that the body lacks may only be one that the page never gets.
  const decoded = collection ? decodedRow(row, collection) : pickFields(row, Object.keys(body));
  return { ...plan, was: changedFields(write, row, decoded), forcedFields: undefined };
}

/** After a conflict the person has seen the server's row. After a refusal, only their own. */
function rowBehindNewBody(
  entry: FailedEntry,
  collection: RemoteCollection<object> | undefined,
): object {
  if (entry.conflicts) return entry.response as object;
  const cached = collection?.cache().row(`${entry.entityId}`)?.raw as object | undefined;
  if (entry.reason === 'conflict' && cached) return cached;
  const ownRow = kindOf(entry) === 'update' ? entry.body : cached;
  return { ...ownRow, ...entry.readBack?.was };
}

/** A row as the page would get it, in JSON. One that the schema refuses stays as it is. */
export function decodedRow(row: object, collection: RemoteCollection<object> | undefined): Fields {
  try {
    return copyAsJson(collection?.store.decoder.accept(row).value ?? row) as Fields;
  } catch {
    return row as Fields;
  }
}

/** Every field of a patch, or those in which an update differs from its row, as they were. */
function changedFields(write: Write, raw: object, decoded: object): Fields {
  const { body = {}, idKey, entityId, versionKey, etagKey } = write;
  const seen = copyAsJson(decoded);
  const differs = (field: string): boolean => !isSame(fieldOf(body, field), fieldOf(seen, field));
  const fields =
    kindOf(write) === 'patch'
      ? Object.keys(body)
      : Object.keys({ ...seen, ...body }).filter(differs);

  const isOwnId = (field: string): boolean =>
    field === idKey && `${fieldOf(body, field)}` === `${entityId}`;
  const isChange = (field: string): boolean =>
    field !== versionKey && field !== etagKey && !isOwnId(field);
  return Object.fromEntries(
    fields.filter(isChange).map((field) => [field, copyAsJson(fieldOf(raw, field) ?? null)]),
  );
}

function lookupOf<T extends object>(
  write: Write,
  collection: RemoteCollection<T>,
): Lookup | undefined {
  const { clientKey, findCreated, readBack } = collection.options;
  const field = clientKey ?? write.idKey;
  const value = fieldOf(write.body, field) as EntityId;
  if (!idText(value)) return undefined;
  if (!clientKey && !findCreated) return readBack === false ? undefined : { field };

  try {
    const params = findCreated ? collection.options.findCreated?.(value) : { [field]: value };
    if (typeof params !== 'object' || !params) throw new Error('it gave no query parameters');
    return { field, query: toHttpParams(params).toString() };
  } catch (cause) {
    const problem = `findCreated failed (${messageOf(cause)})`;
    collection.report(new StorageError('invalid', write.url, problem, { cause }));
    return { field, problem };
  }
}
