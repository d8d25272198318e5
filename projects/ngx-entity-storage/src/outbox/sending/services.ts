import { inject, Injectable, signal } from '@angular/core';
import { defaultIfEmpty, forkJoin, map, Observable } from 'rxjs';
import { RemoteCollection } from '../../http/remote-collection';
import { mayBeRounded } from '../../http/urls/item-url';
import { applyDeliveredWrite } from '../../http/writes/apply-write';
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
  readonly #storage = inject(LOCAL_STORAGE);
  readonly #collections = new Set<AnyCollection>();
  readonly #finishing = signal<readonly { entry: Entry; cache: unknown }[]>([]);

  /** It returns the way to take the service out again. */
  add<T extends object>(collection: RemoteCollection<T>): () => void {
    const anyCollection = collection as unknown as AnyCollection;
    this.#collections.add(anyCollection);
    return () => this.#collections.delete(anyCollection);
  }

  /** The service whose `toBody` and `fromRow` an entry needs, if it needs one and that exists. */
  ownerOf(entry: Entry): AnyCollection | undefined {
    return this.#ofStore(entry).find(({ options }) => options.url === entry.service?.url);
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

  /** The same for the stores that no other tab can fill, in sessionStorage or in memory. */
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
