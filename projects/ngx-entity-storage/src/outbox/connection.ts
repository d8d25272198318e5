import { HttpErrorResponse } from '@angular/common/http';
import { DestroyRef, inject } from '@angular/core';
import { firstValueFrom, from, Observable } from 'rxjs';
import { StoredRow as EntityRow } from '../store/stored-row';
import { RowsById as Rows } from '../store/stored-row';
import { DEFAULT_TIMEOUT } from '../http/cached-http-options';
import { EntityWrite, urlOf } from '../http/entity-write';
import { Network } from '../http/network';
import { QueueClient, QueueConnection } from '../http/write-queue';
import { isMemoryFallback } from '../storage/availability';
import { noNamespace } from '../storage/namespace';
import { StorageError, toStorageError } from '../storage/storage-error';
import { LOCAL_STORAGE } from '../storage/tokens';
import { discard } from './commands';
import { Entry } from './entry';
import { Etags } from './etags';
import { newEntry } from './new-entry';
import { migrated, overlay, OverlayMemo, rowAfter } from './overlay';
import { baseEtag, headersFor, withRealIds } from './prepare';
import { Queue, Queues } from './queues';
import { IdReplacer, isTempId } from './temp-id';

/** One service's way into the outbox. */
export class Connection<T extends object> implements QueueConnection<T> {
  readonly #queues = inject(Queues);
  readonly #network = inject(Network);
  readonly #storage = inject(LOCAL_STORAGE);
  readonly #client: QueueClient<T>;
  readonly #store: string;
  readonly #etags?: Etags<T>;
  readonly #memo: OverlayMemo<T> = new WeakMap();

  constructor(client: QueueClient<T>) {
    const { link, decoder } = client.collection;
    this.#client = client;
    this.#store = link.key;
    if (client.options.conditional) this.#etags = new Etags(client.collection);
    const recipient = {
      store: link.key,
      ownStorage: link.storage !== this.#storage,
      takeIn: (entry: Entry) => client.takeIn(migrated(entry, decoder), entry.sentAt ?? 0),
    };
    this.#queues.recipients.add(recipient);
    inject(DestroyRef).onDestroy(() => this.#queues.recipients.delete(recipient));
    this.#queues.wake();
  }

  overlay(rows: Rows<T>, id?: string): Rows<T> {
    const journal = this.#queues.current()?.journal;
    const store = this.#store;
    const entries = journal?.view(id ? { store, entityId: id } : undefined) ?? [];
    if (!journal || !entries.length) return rows;
    const row = id && rows.get(id);
    const copy = new Map(id ? (row ? [[id, row]] : []) : rows);
    const own = entries.filter((entry) => entry.store === store);
    return overlay(copy, own, journal.realIds, this.#client.collection.decoder, this.#memo);
  }

  resolve(text: string): string | undefined {
    const replacer = new IdReplacer(this.#queues.current()?.journal.realIds ?? new Map());
    const resolved = isTempId(text) ? `${replacer.inValue(text)}` : replacer.inUrl(text);
    return replacer.complete ? resolved : undefined;
  }

  noteEtag(prefix: string, id: string, row?: EntityRow<T>, etag?: string): void {
    this.#etags?.set(prefix, id, row, etag);
  }

  write(write: EntityWrite): Observable<T> {
    const queue = this.#queues.current();
    const { options, collection } = this.#client;
    if (!queue && options.queue === false) return this.#client.send(write);
    if (!queue) throw noNamespace(write.url);
    const { journal } = queue;
    let entry = newEntry(
      write,
      { key: collection.link.key, version: collection.decoder.version },
      options,
      journal.realIds,
    );
    const id = `${entry.entityId}`;
    const cached = this.#client.rows([id]);
    if (this.#etags && entry.method !== 'POST') {
      const earlier = journal
        .view(entry)
        .filter(({ state }) => state !== 'failed')
        .pop();
      const row = cached.get(id);
      const etag = earlier
        ? baseEtag(earlier, journal.entries)
        : row && this.#etags.get(collection.link.prefix() ?? '', row);
      entry = { ...entry, after: earlier?.id, etag };
    }
    if (options.queue === false) return this.#sendNow(entry, queue, false);

    // Only a patch builds on what the user sees, and finding that takes the entity's other writes.
    const before = (entry.method === 'PATCH' ? this.overlay(cached, id) : cached).get(id);
    try {
      if (isMemoryFallback(this.#storage)) return this.#sendInTurn(entry, queue);
      entry = { ...entry, id: journal.append(entry) };
    } catch (cause) {
      const error = toStorageError(cause, write.url);
      const behind = journal.view().some(({ state }) => state === 'pending');
      if (behind || this.#network.workingOffline()) throw error;
      collection.link.report(error);
      return this.#sendInTurn(entry, queue);
    }
    return this.#outcomeOf(entry, queue, before);
  }

  /** Emits the server's entity if that comes soon, and otherwise the local one. */
  #outcomeOf(entry: Entry, { journal }: Queue, before?: EntityRow<T>): Observable<T> {
    const { decoder } = this.#client.collection;
    return new Observable((subscriber) => {
      const settle = (outcome = entry): void => {
        if (subscriber.closed) return;
        if (outcome.state === 'failed') {
          discard(journal, entry.id);
          return subscriber.error(this.#errorFor(outcome));
        }
        const known = { ...entry, realId: outcome.realId, item: outcome.item };
        subscriber.next(decoder.copy(rowAfter(known, before, journal.realIds, decoder)));
        subscriber.complete();
      };
      if (this.#network.workingOffline() || journal.head()?.wait) return settle();
      return this.#queues.callers.add(entry.id, entry.timeout ?? DEFAULT_TIMEOUT, settle);
    });
  }

  #errorFor(entry: Entry): unknown {
    const { id, status, response: error, lastError = '' } = entry;
    const failure = this.#queues.courier.lastFailure;
    if (failure?.id === id) return failure.error;
    const url = urlOf(entry);
    return status
      ? new HttpErrorResponse({ url, status, error })
      : new StorageError('invalid', url, lastError.replace(/\.$/, ''));
  }

  /** Sends a write that cannot be queued, after any others of its kind. */
  #sendInTurn(entry: Entry, queue: Queue): Observable<T> {
    const deadline = Date.now() + (entry.timeout ?? DEFAULT_TIMEOUT);
    const sent = this.#queues.directWrites.then(() => {
      const timeout = deadline - Date.now();
      if (timeout > 0 && queue === this.#queues.current()) {
        return firstValueFrom(this.#sendNow(entry, queue, true, timeout));
      }
      throw new StorageError('quota', entry.url, 'there is no room to queue the write');
    });
    // The caller hears of a failure. The next write only needs to know that this one has ended.
    this.#queues.directWrites = sent.catch(() => undefined);
    return from(sent);
  }

  #sendNow(entry: Entry, { journal }: Queue, withKey: boolean, timeout?: number): Observable<T> {
    const [ready, complete] = withRealIds(entry, journal.realIds);
    if (!complete)
      throw new StorageError('invalid', entry.url, 'it refers to an entity that is not sent yet');
    const headers = headersFor(ready, withKey && this.#queues.courier.sendsKey(entry.url));
    const entityId = isTempId(ready.entityId) ? undefined : ready.entityId;
    return this.#client.send({ ...ready, entityId }, headers, timeout);
  }
}
