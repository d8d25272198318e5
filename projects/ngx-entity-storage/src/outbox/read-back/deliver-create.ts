import { fieldOf } from '../../store/entity-id';
import { AttemptResult } from '../attempts/entry-client';
import { Lookup } from '../entries/read-back-plan';
import { Setback } from '../entries/setback';
import { isUuid } from '../sending/dependencies';
import { isSame } from './merge';
import { decodedRow } from './plans';
import { done, isLastWord, readRows, send, unchecked, Visit } from './reading';

/** How long a server may still be at work on a create whose page has closed. */
const TIME_TO_FINISH = 5000;

/** Sends a create, unless the server has its row from an earlier try. */
export async function deliverCreate(visit: Visit): Promise<AttemptResult> {
  const { readBack, isForced } = visit.delivery.entry;
  const { lookup, mayBeMade } = readBack ?? {};
  if (!lookup) return send(visit);

  const earlier = mayBeMade && !isForced ? await findRow(visit, lookup) : undefined;
  if (earlier) return earlier;
  const wait = waitForEarlierTry(visit);
  if (wait) return wait;

  const result = await send(visit);
  if (result.kind === 'accepted' || isForced || !isLastWord(visit, result)) return result;
  const mayBeOwn = result.kind !== 'rejected' || mayBeMade || namesOneRow(visit, lookup);
  if (!mayBeOwn) return result;

  // Nothing is sent after this search, so it has no doubling to warn of.
  const found = await findRow({ ...visit, report: () => undefined }, lookup);
  if (found?.kind === 'accepted') return found;
  // After an outage the next try looks again. Otherwise the server's word on the write stands.
  const hasMetOutage = !!found && found.kind !== 'rejected' && result.kind !== 'sign-in';
  return hasMetOutage ? found : result;
}

/** A reload is quicker than many a server, so a row that is not there yet is looked for once more. */
function waitForEarlierTry({ delivery: { entry }, recovers }: Visit): Setback | undefined {
  const { leftAt, ...readBack } = entry.readBack ?? {};
  if (!recovers || leftAt === undefined) return undefined;
  const retryAfter = Math.min(leftAt + TIME_TO_FINISH - Date.now(), TIME_TO_FINISH);
  if (retryAfter <= 0) return undefined;
  return { kind: 'outage', error: undefined, status: 0, retryAfter, changes: { readBack } };
}

/** What becomes of a create whose row is there, or cannot be looked for. Undefined if it is not there. */
async function findRow(visit: Visit, lookup: Lookup): Promise<AttemptResult | undefined> {
  const { body, readBack } = visit.delivery.entry;
  const { field, query, problem } = lookup;
  const doubt = 'it may have been made already, and';
  const warnOfTwin = (cause: string): void =>
    visit.report(`a create may be made twice, since ${cause}`);
  if (problem) return unchecked(visit, `${doubt} ${problem}`);

  const reading = await readRows(visit, query);
  if (reading.kind === 'wait') return reading.setback;
  if (reading.kind !== 'rows') {
    if (reading.kind === 'unusable') return unchecked(visit, `${doubt} ${reading.problem}`);
    warnOfTwin(reading.problem);
    return undefined;
  }

  const rows = reading.rows.filter((row) => `${row[field]}` === `${fieldOf(body, field)}`);
  if (rows.length > 1) return unchecked(visit, `${rows.length} rows have its ${field} already`);
  if (rows.length === 0) {
    // A server that ignores the query may have the row on another page.
    const isIgnored = reading.rows.length > 0;
    if (isIgnored) warnOfTwin(`the server does not find rows by ${field}`);
    return undefined;
  }

  const [row] = rows;
  const decoded = decodedRow(row, visit.collection);
  const repeatsAll = Object.entries(body ?? {}).every(
    ([name, sent]) => isSame(sent, row[name]) || isSame(sent, decoded[name]),
  );
  if (!repeatsAll && !namesOneRow(visit, lookup)) return undefined;
  if (!repeatsAll && readBack?.hasNewBody) {
    return unchecked(visit, 'its earlier body has been made already');
  }
  return done(visit, row, query === undefined ? reading.etag : undefined);
}

/** A row with any other kind of id may be a stranger's. */
function namesOneRow({ delivery: { entry }, collection }: Visit, { field }: Lookup): boolean {
  return field !== entry.idKey || field === collection?.options.clientKey || isUuid(entry.entityId);
}
