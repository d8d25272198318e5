import { computed, DestroyRef, DOCUMENT, inject, untracked } from '@angular/core';
import { Observable } from 'rxjs';
import { RemoteCollection } from '../../http/remote-collection';
import { sendWrite } from '../../http/writes/send-write';
import { isEdit, kindOf, Write } from '../../http/writes/write';
import { WriteQueue } from '../../http/writes/write-queue';
import { NAMESPACE, noNamespace } from '../../storage/namespace';
import { StorageError, withAdvice } from '../../storage/storage-error';
import { RowsById, StoredRow } from '../../store/stored-row';
import { EntryClient } from '../attempts/entry-client';
import { READ_BACK } from '../attempts/read-back-hooks';
import { DoneEntry, Entry, PendingEntry, SentEntry, ServiceOfEntry } from '../entries/entry';
import { newEntry } from '../entries/new-entry';
import { QueuedIds } from '../ids/queued-ids';
import { withRealIds } from '../ids/real-ids';
import { isTempId } from '../ids/temp-id';
import { Queue } from '../queue';
import { Queues } from '../queues';
import { Services } from '../sending/services';
import { Overlay, rowAfter, shownIdOf } from '../view/overlay';
import { mayGetTwin, Twins } from '../view/twins';
import { Enqueuer, readyToSend, withPredecessor } from './enqueue';

declare const ngDevMode: unknown;

/** One service's way into the outbox. */
export class ServiceQueue<T extends object> extends QueuedIds implements WriteQueue<T> {
  readonly #queues = inject(Queues);
  readonly #enqueuer = inject(Enqueuer);
  readonly #services = inject(Services);
  readonly #client = inject(EntryClient);
  readonly #readBack = inject(READ_BACK, { optional: true });
  readonly #document = inject(DOCUMENT);
  readonly #collection: RemoteCollection<T>;
  readonly #overlay: Overlay<T>;
  readonly #twins = new Twins<T>();

  /** The entries whose results are not in this service's store yet. */
  readonly #entries = computed(() => {
    const entries = this.#queues.current()?.journal.view() ?? [];
    const unfinished = entries.filter(({ store }) => store === this.#collection.store.key);
    return this.#services.finishingIn(this.#collection).concat(unfinished);
  });

  readonly #creates = computed(() => this.#entries().filter((entry) => kindOf(entry) === 'create'));

  /** The id of a stored row that a pending create stands for. */
  readonly #twinId = computed(() => {
    const head = this.#entries().find(({ state }) => state === 'pending');
    return this.#twins.idOfTwin(head, this.#collection.cache().rows());
  });

  constructor(collection: RemoteCollection<T>) {
    super();
    const { options, store } = collection;
    const hasOwnNamespace = inject(NAMESPACE) !== this.#queues.namespace;
    if (hasOwnNamespace && options.queue !== false) throw namespaceError(options.url);

    this.#collection = collection;
    this.#overlay = new Overlay(store.decoder);
    const subscription = this.#services.leaving.subscribe((entry) => this.#onLeaving(entry));
    subscription.add(this.#services.add(collection));
    inject(DestroyRef).onDestroy(() => subscription.unsubscribe());
    this.#queues.wake();
  }

  write(write: Write): Observable<T> {
    const { options, store } = this.#collection;
    const queue = this.#queues.current();
    if (!queue && options.queue === false) return sendWrite(this.#collection, write);
    if (!queue) throw noNamespace(write.url);

    const described = newEntry(
      write,
      {
        store: store.key,
        storeVersion: store.decoder.version,
        tempId: options.tempId,
        coalesce: options.coalesce || undefined,
        service: this.#describeService(),
        document: this.#document,
      },
      queue.journal.realIds,
    );
    if (options.queue === false) {
      return sendWrite(
        this.#collection,
        asWrite(readyToSend(withPredecessor(described, queue), queue)),
      );
    }
    const entry = this.#withPlan(described);
    if (typeof ngDevMode === 'undefined' || ngDevMode) this.#warnOfMistakes(entry);

    const before = this.#rowBefore(entry);
    return this.#enqueuer.enqueue(queue, entry, {
      resultOf: (accepted) => this.#entityAfter(entry, accepted, before, queue),
      sendDirectly: (ready, timeout) => {
        const idempotencyKey = this.#client.idempotencyKeyOf(ready);
        return sendWrite(this.#collection, { ...asWrite(ready), timeout }, idempotencyKey);
      },
    });
  }

  withClientKey(draft: object): object {
    const { clientKey } = this.#collection.options;
    return clientKey && this.#readBack ? this.#readBack.withClientKey(draft, clientKey) : draft;
  }

  overlay(rows: RowsById<T>): RowsById<T> {
    return this.#overlay.over(rows, this.#entries(), this.#twinId());
  }

  overlayRow(id: string, row: StoredRow<T> | undefined): StoredRow<T> | undefined {
    return this.#overlay.overRow(id, row, this.#entriesOf(id));
  }

  createdIds(url: string): readonly string[] {
    const creates = this.#creates().filter((entry) => entry.url === url);
    return creates.flatMap((entry) => shownIdOf(entry) ?? []);
  }

  hasWrites(id: string): boolean {
    return this.#entriesOf(id).length > 0;
  }

  hasUnappliedWrites(): boolean {
    const sent = this.#queues.current()?.journal.inState('sent').values() ?? [];
    return [...sent].some(({ store }) => store === this.#collection.store.key);
  }

  hasWaitingWrites(): boolean {
    return this.#entries().some(({ state }) => state === 'pending');
  }

  #withPlan(entry: PendingEntry): PendingEntry {
    if (!this.#readBack) return entry;
    const id = `${entry.entityId}`;
    const shown = isEdit(entry) ? this.overlayRow(id, this.#collection.cache().row(id)) : undefined;
    const readBack = this.#readBack.plan(entry, this.#collection, shown);
    const { url, fromList } = this.#collection.options;
    const needsFromList = readBack?.lookup?.query !== undefined && !!fromList;
    return { ...entry, readBack, service: entry.service ?? (needsFromList ? { url } : undefined) };
  }

  #onLeaving(entry: Entry): void {
    if (entry.store !== this.#collection.store.key || !mayGetTwin(entry)) return;
    untracked(() => this.#twins.noteLeaving(entry, this.#collection.cache().rows()));
  }

  #entriesOf(entityId: string): Entry[] {
    const store = this.#collection.store.key;
    const finishing = this.#services.finishingIn(this.#collection);
    const unfinished = this.#queues.current()?.journal.viewOf({ store, entityId }) ?? [];
    return finishing.filter((entry) => shownIdOf(entry) === entityId).concat(unfinished);
  }

  #describeService(): ServiceOfEntry | undefined {
    const { options } = this.#collection;
    if (!options.fromRow) return options.toBody && { url: options.url };
    const logs = [...this.#collection.cache().logs.all().values()];
    const derivesIds = logs.some((log) => log.derivesIds) || undefined;
    return { url: options.url, hasFromRow: true, derivesIds };
  }

  #rowBefore(entry: PendingEntry): StoredRow<T> | undefined {
    if (isTempId(entry.entityId) && kindOf(entry) === 'create') return undefined;
    const id = `${entry.entityId}`;
    const cached = this.#collection.cache().row(id);
    // Only a patch builds on what the user sees, and finding that takes the entity's other writes.
    return kindOf(entry) === 'patch' ? this.overlayRow(id, cached) : cached;
  }

  #entityAfter(
    entry: PendingEntry,
    accepted: SentEntry | DoneEntry | undefined,
    before: StoredRow<T> | undefined,
    queue: Queue,
  ): T {
    const { decoder } = this.#collection.store;
    // What is left of a finished entry has no body.
    const sent = accepted?.body ? accepted : entry;
    const latest = { ...entry, ...accepted, method: sent.method, body: sent.body } as Entry;
    const { write } = withRealIds(latest, queue.journal.realIds);
    return untracked(() => decoder.copy(rowAfter(write, before, decoder)));
  }

  #warnOfMistakes(entry: PendingEntry): void {
    const { http, options, warnOnce } = this.#collection;
    if (http !== this.#client.httpClient()) {
      warnOnce(
        options.url,
        "Queued writes go through the root HttpClient, so the interceptors of this service's own are " +
          'skipped. Provide them at the root, or pass queue: false.',
      );
    }
    if (!this.#readBack && (options.readBack || options.clientKey || options.findCreated)) {
      warnOnce(
        options.url,
        'readBack, clientKey and findCreated do nothing without withReadBack().',
      );
    }
    if (kindOf(entry) !== 'create' || isTempId(entry.entityId)) return;
    const last = this.#entriesOf(`${entry.entityId}`).filter(({ state }) => state === 'pending');
    if (last.some((other) => kindOf(other) === 'create') && last.at(-1)?.method !== 'DELETE') {
      warnOnce(
        options.url,
        `Two pending creates have the ${entry.idKey} ${JSON.stringify(entry.entityId)}, so a later ` +
          'write may reach the wrong one. Leave the id out of a draft where the server chooses it.',
      );
    }
  }
}

/** A temporary id only means something in the queue. */
function asWrite(entry: PendingEntry): Write {
  return { ...entry, entityId: isTempId(entry.entityId) ? undefined : entry.entityId };
}

function namespaceError(url: string): StorageError {
  const problem =
    "its namespace is not the outbox's, so one user's writes could be sent for another";
  const error = new StorageError('invalid', url, problem);
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    return withAdvice(
      error,
      'Give withNamespace() and withOutbox() to the same provideLocalStorage().',
    );
  }
  return error;
}
