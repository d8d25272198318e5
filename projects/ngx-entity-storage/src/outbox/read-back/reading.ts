import { HttpParams } from '@angular/common/http';
import { basesAfter, hashOfField } from '../../http/answers/acceptance';
import { headerOf, isMissing } from '../../http/answers/answer';
import { copyAsJson, findPath, isRecord, valueAt } from '../../http/json';
import { describeRequest } from '../../http/network/request';
import { assertExactId, itemsOfList } from '../../http/rows/decode-response';
import { judgeRead } from '../../http/reads/judge-read';
import { RemoteCollection } from '../../http/remote-collection';
import { itemUrlOf } from '../../http/urls/item-url';
import { Write } from '../../http/writes/write';
import { requestOf } from '../../http/writes/write-request';
import { StorageError } from '../../storage/storage-error';
import { EntityId, fieldOf, idText } from '../../store/entity-id';
import { Delivery } from '../attempts/delivery';
import { AttemptResult, EntryClient, Success } from '../attempts/entry-client';
import { PendingEntry } from '../entries/entry';
import { afterSetback, readable, Setback } from '../entries/setback';
import { toSent } from '../entries/transitions';
import { randomUuid } from '../ids/random';
import { Fields } from './merge';

/** One try at an entry, with what it takes to ask the server about its entity. */
export interface Visit {
  readonly delivery: Delivery;
  readonly client: EntryClient;
  /** Its service, or another with its store, if one exists in this tab. */
  readonly collection: RemoteCollection<object> | undefined;
  /** Whether it may wait and ask again, which under the mock a spec has to ask for. */
  readonly recovers: boolean;
  report(problem: string): void;
}

/** What a read has shown. A 404 has no rows. */
export type Reading =
  | { readonly kind: 'rows'; readonly rows: readonly Fields[]; readonly etag?: string }
  | { readonly kind: 'wait'; readonly setback: Setback }
  | { readonly kind: 'refused' | 'unusable'; readonly problem: string };

/** Reads the entity by its id, or with a query, a list of the collection. */
export async function readRows(visit: Visit, query?: string): Promise<Reading> {
  const { delivery, client } = visit;
  const { entry } = delivery;
  const url = query === undefined ? itemUrlOf(entry, entry.entityId) : entry.url;
  const params = new HttpParams({ fromString: query });
  const answer = await delivery.read(describeRequest(entry, { method: 'GET', url, params }));

  const obstacle = client.obstacleIn(entry, url, answer);
  const changes = { failedReads: (entry.failedReads ?? 0) + 1 };
  if (obstacle) return { kind: 'wait', setback: { ...obstacle, changes } };

  const verdict = judgeRead(entry, url, answer);
  const status = fieldOf(answer, 'status') as number;
  if (verdict.kind === 'missing' || (verdict.kind === 'refused' && isMissing(status))) {
    return { kind: 'rows', rows: [] };
  }
  if (verdict.kind === 'refused') return { kind: 'refused', problem: `GET ${url} got ${status}` };
  try {
    if (verdict.kind !== 'data') throw verdict.error;
    const items = query === undefined ? itemIn(verdict.body, entry) : itemsIn(verdict.body, visit);
    return { kind: 'rows', rows: toRows(items, visit), etag: headerOf(verdict.answer, 'ETag') };
  } catch (cause) {
    const reason = cause instanceof StorageError ? cause.problem : readable(cause);
    return { kind: 'unusable', problem: `the answer to GET ${url} cannot be used (${reason})` };
  }
}

/** Sends the entry. Until the server has plainly refused it, it counts as perhaps made. */
export async function send({ delivery }: Visit, merged?: Partial<Write>): Promise<AttemptResult> {
  const { entry } = delivery;
  const { mayBeMade, requestHash: lastHash } = entry.readBack ?? {};
  const requestHash = hashOfField(requestOf({ ...entry, ...merged }, undefined));
  const isAnotherRequest = lastHash !== undefined && lastHash !== requestHash;
  const idempotencyKey = isAnotherRequest ? randomUuid() : entry.idempotencyKey;
  const plan = { ...entry.readBack, requestHash, leftAt: undefined };

  const readBack = { ...plan, mayBeMade: true, leftAt: Date.now() };
  const result = await delivery.send({ ...entry, idempotencyKey, readBack }, merged);
  if (result.kind === 'accepted') return result;
  const { kind, status } = result;
  const isRefusal = kind === 'rejected' || kind === 'unauthorized' || status === 429;
  return { ...result, changes: { readBack: { ...plan, mayBeMade: isRefusal ? mayBeMade : true } } };
}

/** Whether a setback would end the write or pause the queue, so that no later try would ask. */
export function isLastWord({ delivery }: Visit, setback: Setback): boolean {
  if (setback.status === 0) return false;
  return (
    setback.kind === 'sign-in' || afterSetback(delivery.entry, setback, 0, 0).state === 'failed'
  );
}

/** The result for a write that the server is seen to have. */
export function done({ delivery: { entry } }: Visit, row: Fields, etag?: string): Success {
  const realId = row[entry.idKey] as EntityId;
  const acceptance = { realId, item: row, ...basesAfter(entry, row, etag) };
  return { kind: 'accepted', entry: toSent(entry, acceptance, Date.now()), before: row };
}

/** The result for a write that cannot be checked, and so is kept for a person to decide. */
export function unchecked({ delivery: { entry } }: Visit, problem: string): Setback {
  const error = new StorageError('invalid', entry.url, `it was not sent, since ${problem}`);
  return { kind: 'rejected', error, status: 0 };
}

function itemIn(body: unknown, { itemPath, idKey }: PendingEntry): readonly unknown[] {
  const item = valueAt(body, itemPath);
  const isEmpty = Object.keys(Object(item)).length === 0;
  const hasIdElsewhere = itemPath && item === undefined && findPath(body, (name) => name === idKey);
  return isEmpty && !hasIdElsewhere ? [] : [item];
}

function itemsIn(body: unknown, { collection, delivery: { entry } }: Visit): readonly unknown[] {
  const items = collection?.options.fromList
    ? itemsOfList(collection, body)
    : valueAt(body, entry.listPath);
  if (Array.isArray(items)) return items;
  throw new Error('it is no list');
}

function toRows(items: readonly unknown[], { collection, delivery: { entry } }: Visit): Fields[] {
  const options = entry.service?.hasFromRow ? collection?.options : undefined;
  return items.flatMap((item) => {
    const row = copyAsJson(options?.fromRow ? options.fromRow(item) : item);
    const id = fieldOf(row, entry.idKey);
    assertExactId(id);
    if (idText(id)) return [row as Fields];
    // Such as `{ found: false }`, as opposed to a row in an envelope or in a list.
    const holdsRow = !isRecord(item) || JSON.stringify(item).includes(`"${entry.idKey}":`);
    if (row !== null && holdsRow) throw new Error(`a row has no ${entry.idKey}`);
    return [];
  });
}
