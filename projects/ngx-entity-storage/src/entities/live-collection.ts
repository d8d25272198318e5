import { untracked } from '@angular/core';
import { toStorageError } from '../storage/storage-error';
import { StorageLink } from '../storage/storage-link';
import { ALL_KEYS, ChangedKeys, ChangeOrigin } from '../storage/notices/storage-notice';
import { ArrayCollection } from './array/array-collection';
import { EntityOptions } from './entity-options';
import { Collection, CollectionClass } from './layout';
import { EntityDecoder } from './rows/entity-decoder';
import { EntityFeed } from './rows/entity-feed';
import { RowChanges, WriteMode } from './rows/entity-row';
import { EntityTable } from './rows/entity-table';

declare const ngDevMode: unknown;

/** What to read from storage again: some keys, or the keys of some entities. */
export type ReadScope =
  ChangedKeys | { readonly kind: 'entities'; readonly ids: readonly string[] };

export interface CollectionWrite<T> {
  readonly mode: WriteMode;
  /** What has to be fresh from storage for the plan. */
  readonly scope: ReadScope;
  /** Gives the changes for the table as it is stored now, or null to leave storage alone. */
  plan(table: EntityTable<T>): RowChanges<T> | null;
}

type CollectionState<T> =
  | { readonly kind: 'unused' }
  /** The namespace is not known, or its keys could not be read. */
  | { readonly kind: 'closed'; readonly prefix: string | null }
  | { readonly kind: 'open'; readonly prefix: string; readonly collection: Collection<T> };

/** A collection that follows the namespace, other writers and the clock. It opens on first use. */
export class LiveCollection<T extends object> {
  readonly link: StorageLink;
  readonly decoder: EntityDecoder<T>;
  readonly feed: EntityFeed<T>;
  readonly #table: EntityTable<T>;
  readonly #collectionClass: CollectionClass;
  #state: CollectionState<T> = { kind: 'unused' };

  constructor(options: EntityOptions<T>) {
    this.link = new StorageLink(options?.key, options, (origin, changed) => {
      if (this.#state.kind !== 'unused') this.#refresh(origin, changed);
    });
    this.decoder = new EntityDecoder(options);
    this.#table = new EntityTable(this.decoder);
    this.feed = new EntityFeed(this.#table, this.link, () => this.read(ALL_KEYS));
    const collectionClass = options.layout ? options.layout.ɵcollection : ArrayCollection;
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && !collectionClass) {
      throw this.decoder.fault('invalid', 'layout must be recordsLayout');
    }
    this.#collectionClass = collectionClass as CollectionClass;
  }

  /** The table, after reading what is in the scope from storage again. It is tracked. */
  read(scope: ReadScope): EntityTable<T> {
    this.link.track();
    this.#refresh('external', scope);
    return this.#table;
  }

  /** Stores all of a plan's changes in the current namespace, or throws and stores none. */
  write(write: CollectionWrite<T>): void {
    this.#runWrite(() => {
      const collection = this.#sync(this.link.requirePrefix(), 'external', write.scope);
      const changes = write.plan(this.#table);
      return changes ? collection.write(changes, write.mode) : [];
    });
  }

  /** The same in a namespace that the application has left. Nothing of it is shown. */
  writeAside(prefix: string, write: CollectionWrite<T>): void {
    this.#runWrite(() => {
      const table = new EntityTable(this.decoder);
      const collection = this.#createCollection(prefix, table);
      collection.sync(ALL_KEYS);
      const changes = write.plan(table);
      return changes ? collection.write(changes, write.mode) : [];
    });
  }

  /** Runs a write that returns its keys, and announces what has changed even if it throws. */
  #runWrite(write: () => string[]): void {
    untracked(() => {
      let writtenKeys: string[] = [];
      try {
        writtenKeys = write();
      } catch (cause) {
        throw toStorageError(cause, this.link.key);
      } finally {
        this.feed.publish('local');
        this.link.finishWrite(writtenKeys);
      }
    });
  }

  #refresh(origin: ChangeOrigin, scope: ReadScope): void {
    const prefix = this.link.prefix();
    this.link.tryRead(() => {
      if (prefix === null) this.#close(null, origin);
      else this.#sync(prefix, origin, scope);
    });
  }

  /** Brings the table in step with a namespace's keys. It throws if those cannot be read. */
  #sync(prefix: string, origin: ChangeOrigin, scope: ReadScope): Collection<T> {
    const state = this.#state;
    if (state.kind !== 'open' || state.prefix !== prefix) return this.#open(prefix, origin);

    const { collection } = state;
    const hasExpiredRows = this.#table.hasExpiredRows();
    try {
      collection.sync(hasExpiredRows ? ALL_KEYS : keysInScope(scope, collection));
    } finally {
      this.feed.publish(origin);
      // Rows expire even if storage cannot be read.
      if (hasExpiredRows) this.#hideExpiredRows();
    }
    if (hasExpiredRows) this.#tidy(collection);
    return collection;
  }

  #open(prefix: string, origin: ChangeOrigin): Collection<T> {
    const collection = this.#createCollection(prefix, this.#table);
    try {
      collection.sync(ALL_KEYS);
    } catch (error) {
      // Whatever went wrong, one namespace never shows another's rows.
      this.#close(prefix, origin);
      throw error;
    }
    this.#enter({ kind: 'open', prefix, collection }, origin);
    this.#hideExpiredRows();
    this.#tidy(collection);
    return collection;
  }

  #close(prefix: string | null, origin: ChangeOrigin): void {
    this.#table.replace(new Map());
    this.#enter({ kind: 'closed', prefix }, origin);
  }

  #enter(next: Exclude<CollectionState<T>, { kind: 'unused' }>, origin: ChangeOrigin): void {
    const previous = this.#state;
    this.#state = next;
    // What the first read finds is no change.
    if (previous.kind === 'unused') this.#table.takeDifferences();
    const isSameNamespace = previous.kind !== 'unused' && previous.prefix === next.prefix;
    this.feed.publish(isSameNamespace ? origin : 'local');
  }

  #hideExpiredRows(): void {
    this.#table.hideExpiredRows();
    this.feed.publish('local');
  }

  #tidy(collection: Collection<T>): void {
    try {
      collection.tidy();
    } catch (error) {
      // The rows are right in memory and safe in storage. The next opening tries again.
      this.link.report(error);
    }
    this.feed.publish('local');
  }

  #createCollection(prefix: string, table: EntityTable<T>): Collection<T> {
    const { storage, key, report } = this.link;
    return new this.#collectionClass({
      storage,
      key,
      report,
      prefix,
      table,
      decoder: this.decoder,
    });
  }
}

function keysInScope<T>(scope: ReadScope, collection: Collection<T>): ChangedKeys {
  if (scope.kind !== 'entities') return scope;
  return { kind: 'some', keys: scope.ids.map((id) => collection.keyOf(id)) };
}
