import { inject, Injectable, signal, untracked } from '@angular/core';
import { defaultIfEmpty, forkJoin, map, Observable, Subject } from 'rxjs';
import { RemoteCollection } from '../../http/remote-collection';
import { mayBeRounded } from '../../http/urls/item-url';
import { applyDeliveredWrite } from '../../http/writes/apply/apply-write';
import { Acceptance } from '../../http/writes/write';
import { NAMESPACE } from '../../storage/namespace';
import { messageOf, StorageError } from '../../storage/storage-error';
import { LOCAL_STORAGE } from '../../storage/tokens';
import { fieldOf } from '../../store/entity-id';
import { DoneEntry, Entry, SentEntry } from '../entries/entry';
import { withMappedRow } from '../entries/transitions';
import { migrated } from '../view/overlay';

type AnyCollection = RemoteCollection<object>;

/** The services that exist in this tab. They put the results of queued writes in their stores. */
@Injectable()
export class Services {
  /** Emits each write as it first leaves, from any tab. */
  readonly leaving = new Subject<Entry>();
  readonly #storage = inject(LOCAL_STORAGE);
  readonly #collections = new Set<AnyCollection>();
  readonly #finishing = signal<readonly { entry: Entry; cache: unknown }[]>([]);

  /** What the server has in place of failed edits, until a service for their store exists. */
  readonly #unshown = new Map<SentEntry, string | null>();
  readonly #namespace = inject(NAMESPACE);

  /** It returns the way to take the service out again. */
  add<T extends object>(collection: RemoteCollection<T>): () => void {
    const anyCollection = collection as unknown as AnyCollection;
    this.#collections.add(anyCollection);
    // Its store may not be ready for a write while the service is being made.
    if (this.#unshown.size > 0) void Promise.resolve().then(() => this.#showUnshown());
    return () => this.#collections.delete(anyCollection);
  }

  /** The service whose `toBody` and `fromRow` an entry needs, if it needs one and that exists. */
  ownerOf(entry: Entry): AnyCollection | undefined {
    return this.#ofStore(entry).find(({ options }) => options.url === entry.service?.url);
  }

  /** Its own service if that is known, or else any that has its store. */
  anyOf(entry: Entry): AnyCollection | undefined {
    return this.ownerOf(entry) ?? this.#ofStore(entry)[0];
  }

  canApply(entry: SentEntry): boolean {
    if (entry.unmapped) return !!this.ownerOf(entry);
    return entry.store === '' || this.#ofStore(entry).length > 0;
  }

  /** An accepted entry whose row has been through `fromRow`. */
  mapRow(entry: SentEntry): SentEntry {
    const collection = this.ownerOf(entry);
    const row = entry.unmapped?.row;
    try {
      const entity = collection?.options.fromRow ? collection.options.fromRow(row) : row;
      const id = fieldOf(entity, entry.idKey);
      if (mayBeRounded(id)) throw new Error(`the id ${id} may have been rounded`);
      return withMappedRow(entry, entity);
    } catch (cause) {
      const problem = `fromRow failed on the answer to a write (${messageOf(cause)})`;
      collection?.report(new StorageError('invalid', entry.url, problem, { cause }));
      return withMappedRow(entry, undefined);
    }
  }

  /** Puts a result in the stores that have its key, and emits whether all of them had room. */
  apply(entry: SentEntry): Observable<boolean> {
    return applyTo(this.#ofStore(entry), entry);
  }

  /** Puts in the cache what the server has in place of an edit that failed: a row, or none. */
  showServerRow(entry: Entry, { item, etag }: Pick<Acceptance, 'item' | 'etag'>): void {
    const { id, rev, store, url, itemUrl, idKey, entityId } = entry;
    const result: SentEntry = {
      ...{ id, rev, store, url, itemUrl, idKey, entityId, item, etag },
      method: item ? 'PUT' : 'DELETE',
      realId: entityId,
      state: 'sent',
      sentAt: Date.now(),
    };
    this.#unshown.set(result, untracked(this.#namespace));
    this.#showUnshown();
  }

  /** As `apply`, for the stores that no other tab can fill, in sessionStorage or in memory. */
  applyToOwnStores(entry: SentEntry | DoneEntry): void {
    const isOwn = ({ store }: AnyCollection): boolean =>
      store.webStorage !== this.#storage || store.isInMemory();
    applyTo(this.#ofStore(entry).filter(isOwn), entry).subscribe();
  }

  /**
   * Goes on showing a write that another tab has finished, until this tab's stores have its result.
   * Word of that comes through localStorage, and can be ahead of a database.
   */
  showUntilStored(entry: SentEntry | DoneEntry): void {
    for (const collection of this.#ofStore(entry)) {
      if (collection.store.isInWebStorage) continue;
      const shown = { entry, cache: collection.cache() };
      this.#finishing.update((all) => [...all, shown]);
      // In turn, so that a result which this tab is storing itself comes first.
      const caughtUp = shown.cache.inTurn(() => collection.store.catchUp());
      caughtUp.subscribe(() =>
        this.#finishing.update((all) => all.filter((other) => other !== shown)),
      );
    }
  }

  /** The finished entries that a service still has to show, in order. It is tracked. */
  finishingIn<T extends object>(collection: RemoteCollection<T>): Entry[] {
    const shown = this.#finishing().filter(({ cache }) => cache === collection.cache());
    return shown.map(({ entry }) => entry);
  }

  #showUnshown(): void {
    for (const [result, namespace] of this.#unshown) {
      if (!this.canApply(result)) continue;
      this.#unshown.delete(result);
      if (namespace === untracked(this.#namespace)) this.apply(result).subscribe();
    }
  }

  #ofStore(entry: Entry): AnyCollection[] {
    return [...this.#collections].filter(({ store }) => store.key === entry.store);
  }
}

function applyTo(collections: AnyCollection[], entry: SentEntry | DoneEntry): Observable<boolean> {
  const results = collections.map((collection) => {
    const write = migrated(entry, collection.store.decoder);
    return applyDeliveredWrite(collection, write, entry.sentAt ?? 0);
  });
  return forkJoin(results).pipe(
    map((areStored) => areStored.every(Boolean)),
    defaultIfEmpty(true),
  );
}
