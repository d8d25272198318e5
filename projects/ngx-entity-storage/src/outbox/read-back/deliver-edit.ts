import { HttpErrorResponse } from '@angular/common/http';
import { basesAfter } from '../../http/answers/acceptance';
import { copyAsJson, pickFields } from '../../http/json';
import { describePayload } from '../../http/writes/describe/describe-payload';
import { entityAfter } from '../../http/writes/apply/entity-after';
import { kindOf, Write } from '../../http/writes/write';
import { ifMatchOf, requestUrlOf } from '../../http/writes/write-request';
import { AttemptResult } from '../attempts/entry-client';
import { PendingEntry } from '../entries/entry';
import { Setback } from '../entries/setback';
import { Fields, Merge, merge } from './merge';
import { decodedRow } from './plans';
import { done, isLastWord, readRows, send, unchecked, Visit } from './reading';

const MAX_MERGES = 3;

/** Reads the entity, and sends the user's changes on top of it unless somebody else's are in the way. */
export async function deliverEdit(visit: Visit): Promise<AttemptResult> {
  const { entry } = visit.delivery;
  const reading = await readRows(visit);
  if (reading.kind === 'wait') return reading.setback;
  if (reading.kind === 'unusable' && !entry.isForced) return unchecked(visit, reading.problem);
  if (reading.kind === 'refused')
    visit.report(`an edit leaves unchecked, since ${reading.problem}`);
  if (reading.kind !== 'rows') return send(visit);

  const [row] = reading.rows;
  if (!row) return conflict(entry, 404, 'it has been deleted, or has another id');
  const { toSend, conflicts } = mergeWith(visit, row);
  if (conflicts.length > 0) {
    const fields = conflicts.map(({ field }) => field).join(', ');
    const etag = basesAfter({ ...entry, etag: undefined }, row, reading.etag).etag;
    return {
      ...conflict(entry, 409, `somebody else has changed ${fields}`, row),
      conflicts,
      serverRow: { item: row, etag },
    };
  }
  if (toSend.length === 0) return done(visit, row, reading.etag);

  let merged: Partial<Write>;
  try {
    merged = mergedWrite(visit, row, toSend, reading.etag);
  } catch (error) {
    return { kind: 'rejected', error, status: 0 };
  }
  const result = await send(visit, merged);
  if (result.kind !== 'accepted') return afterSetbackOfEdit(visit, result, entry);
  // After a short answer the cache still gets the fields that the read has brought.
  const item = entityAfter(result.entry, row);
  // Only a version shows that nobody else has written between the read and the write.
  const ifMatch = ifMatchOf({ ...entry, ...merged });
  const isGuarded = merged.rowVersion !== undefined || (!!ifMatch && ifMatch !== '*');
  return { ...result, entry: { ...result.entry, item }, before: isGuarded ? row : undefined };
}

function mergeWith({ delivery: { entry }, collection }: Visit, row: Fields): Merge {
  const changes = { was: {}, ...entry.readBack, mine: entry.body as Fields };
  return merge(changes, row, decodedRow(row, collection));
}

/** What is sent in place of the user's own body. It throws if `toBody` does. */
function mergedWrite(
  visit: Visit,
  row: Fields,
  toSend: readonly string[],
  etagHeader?: string,
): Partial<Write> {
  const { collection, delivery } = visit;
  const { entry } = delivery;
  const changes = pickFields(entry.body, toSend);
  const body = copyAsJson(kindOf(entry) === 'update' ? { ...row, ...changes } : changes);
  const base = entry.isForced ? entry : basesAfter(entry, row, etagHeader);
  const merged = { body, etag: base.etag ?? entry.etag, rowVersion: base.rowVersion };
  if (!collection || entry.payload === undefined) return merged;
  const payload = describePayload(collection, { ...entry, ...merged }, { hasTempId: false });
  return { ...merged, ...payload };
}

async function afterSetbackOfEdit(
  visit: Visit,
  setback: Setback,
  tried: PendingEntry,
): Promise<AttemptResult> {
  const { kind, status, changes } = setback;
  if (kind === 'rejected') {
    // The server may still be at work on the same request, which a later try will show.
    const mayBeBusy =
      status === 409 &&
      tried.readBack?.mayBeMade &&
      tried.idempotencyKey === visit.delivery.entry.idempotencyKey;
    if ((status !== 409 && status !== 412) || mayBeBusy) return setback;
    const merges = (tried.readBack?.merges ?? 0) + 1;
    const readBack = { ...changes?.readBack, merges };
    return { ...setback, kind: merges > MAX_MERGES ? 'conflict' : 'mended', changes: { readBack } };
  }
  if (!isLastWord(visit, setback)) return setback;

  const reading = await readRows(visit);
  if (reading.kind === 'wait') return kind === 'sign-in' ? setback : reading.setback;
  if (reading.kind !== 'rows' || reading.rows.length === 0) return setback;
  const [row] = reading.rows;
  const { toSend, conflicts } = mergeWith(visit, row);
  return toSend.length + conflicts.length === 0 ? done(visit, row, reading.etag) : setback;
}

function conflict(entry: PendingEntry, status: number, problem: string, row?: Fields): Setback {
  const url = requestUrlOf(entry);
  const message = `${entry.method} ${url} was not sent, since ${problem}`;
  const error = Object.assign(new HttpErrorResponse({ url, status, error: row }), { message });
  return { kind: 'conflict', error, status, response: row, serverRow: {} };
}
