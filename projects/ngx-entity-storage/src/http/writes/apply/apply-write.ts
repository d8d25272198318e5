import { defer, finalize, map, Observable, of } from 'rxjs';
import { idText } from '../../../store/entity-id';
import { ChangesById, RowsById, StoredRow } from '../../../store/stored-row';
import { WriteInFlight } from '../../cache/requests-in-flight';
import { ResponseCache } from '../../cache/response-cache';
import { withChangedId, withCreated, withoutEntity, withReadChanged } from '../../log/edit-log';
import { findRead, findReadOfEntity, ReadLog } from '../../log/read-log';
import { RemoteCollection } from '../../remote-collection';
import { placeholdersOf } from '../../urls/item-url';
import { entityAfter } from './entity-after';
import { changedIdOf, renameOf } from './rename';
import { AcceptedWrite, collectionOf, isPartial, kindOf } from '../write';

/** A write that the server has accepted, and where its result belongs. */
export interface WriteResult<T> {
  readonly write: AcceptedWrite;
  readonly cache: ResponseCache<T>;
  readonly inFlight: WriteInFlight;
}

export interface AppliedWrite<T> {
  readonly entity: T;
  /** False if the store had no room, so that the entity is only shown from memory. */
  readonly isStored: boolean;
}

/** Caches an accepted write. It never errors: a caller that was told so would write again. */
export function applyWrite<T extends object>(
  collection: RemoteCollection<T>,
  result: WriteResult<T>,
): Observable<AppliedWrite<T>> {
  const { write, cache, inFlight } = result;
  const url = collectionOf(write).url;
  const id = idText(write.realId);
  const oldId = changedIdOf(write);
  cache.acceptedWrites++;
  collection.httpCache.lastChanges.noteWrite();

  return cache.inTurn(() => {
    let entity = entityAfter(write, undefined) as T;
    if (!id) {
      logWrite(collection, result);
      return of({ entity, isStored: true });
    }

    const changesFor = (current: RowsById<T>): ChangesById<T> => {
      if (kindOf(write) === 'remove') return new Map([[id, undefined]]);
      const before = current.get(oldId ?? id);
      entity = entityAfter(write, before?.raw) as T;
      // The changed fields alone are no entity to cache.
      const isWhole = !isPartial(write) || before || write.item;
      const row = isWhole ? acceptOrReport(collection, entity) : undefined;
      if (!row) return new Map();
      entity = collection.store.decoder.copy(row);
      const changes = new Map<string, StoredRow<T> | undefined>([[id, row]]);
      return oldId ? changes.set(oldId, undefined) : changes;
    };
    const ids = oldId ? [id, oldId] : [id];
    return cache.save(inFlight, { url, extent: 'rows', ids, changesFor }).pipe(
      map((saved) => {
        if (saved.kind === 'ignored') return { entity, isStored: true };
        for (const [changedId, row] of saved.changes) {
          collection.etags?.set(cache.namespace ?? '', changedId, row, write.etag);
        }
        logWrite(collection, result);
        const rename = renameOf(write);
        if (rename) collection.moveScopedLists(cache.namespace ?? '', rename);
        return { entity, isStored: saved.kind === 'stored' };
      }),
    );
  });
}

/** Caches a write that was accepted a while ago, unless a later read has brought the entity. */
export function applyDeliveredWrite<T extends object>(
  collection: RemoteCollection<T>,
  write: AcceptedWrite,
  acceptedAt: number,
): Observable<boolean> {
  return defer(() => {
    const cache = collection.cache();
    const inFlight = cache.inFlight.startWrite();
    const result = { write, cache, inFlight };
    const read = findReadOfEntity(cache.logs.get(collectionOf(write).url), `${write.realId}`);
    const isOvertaken = !!read && read.askedAt > acceptedAt && read.askedAt <= Date.now();
    if (isOvertaken) inFlight.overtaken.add(`${write.realId}`);

    return applyWrite(collection, result).pipe(
      map(({ isStored }) => isStored),
      finalize(() => cache.inFlight.finish(inFlight)),
    );
  });
}

function acceptOrReport<T extends object>(
  collection: RemoteCollection<T>,
  entity: object,
): StoredRow<T> | undefined {
  try {
    return collection.store.decoder.accept(entity);
  } catch (error) {
    collection.report(error);
    return undefined;
  }
}

/** Notes the write for later reads, and keeps the remembered lists in step with it. */
function logWrite<T extends object>(collection: RemoteCollection<T>, result: WriteResult<T>): void {
  const { write, cache } = result;
  const url = collectionOf(write).url;
  if (cache.isDropped()) return;
  const id = idText(write.realId);
  const oldId = changedIdOf(write);
  const logs = cache.logs.all();

  for (const [otherUrl, log] of logs) {
    const goneId = kindOf(write) === 'remove' ? id : oldId;
    if (!id || !goneId || !mentions(log, goneId)) continue;
    cache.editLog(otherUrl, (current) =>
      oldId ? withChangedId(current, oldId, id) : withoutEntity(current, id),
    );
  }

  const addWrite = (log: ReadLog): ReadLog => {
    // The clock may have been set back since the last read.
    const lastReadAt = Math.max(0, ...log.reads.map((read) => read.askedAt));
    const now = Math.max(Date.now(), lastReadAt);
    // A long log is slow to store, and only the first write after a read is news to it.
    const isNews = log.writtenAt === undefined || log.writtenAt < lastReadAt;
    let edited = isNews ? { ...log, writtenAt: now } : log;
    if (id && kindOf(write) === 'create') edited = withCreated(edited, id, now);
    // The list is now known to be empty, which is not the same as nothing being cached.
    const isEmptied = kindOf(write) === 'remove' && cache.isCurrent() && cache.rows().size === 0;
    const list = findRead(log, { kind: 'list' });
    return isEmptied && list ? withReadChanged(edited, list, { ids: [] }) : edited;
  };
  // A plain write is stored only for the sake of the HTTP cache, so it adds no key to the mock.
  const isScoped =
    placeholdersOf(collection.options.url).length > 0 && url !== collection.options.url;
  const needsKey = collection.hasHttpCache || isScoped || cache.logs.isStored(url);
  if (needsKey) cache.editLog(url, addWrite);
  else cache.logs.keepInMemory(url, addWrite(cache.logs.get(url)));
}

function mentions({ reads, created = {} }: ReadLog, id: string): boolean {
  return Object.hasOwn(created, id) || reads.some((read) => read.ids?.includes(id));
}
