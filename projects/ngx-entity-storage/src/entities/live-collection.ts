import { untracked } from '@angular/core';
import { toStorageError } from '../storage/storage-error';
import { ChangeOrigin } from '../storage/storage-notice';
import { StorageLink } from '../storage/storage-link';
import { ArrayCollection } from './array-collection';
import { deepFreeze } from '../decoding/deep-freeze';
import { EntityDecoder, EntityRow } from './entity-decoder';
import { EntityOptions } from './entity-options';
import { Differences, EntityTable } from './entity-table';
import { Collection, CollectionClass, RowChanges, WriteMode } from './layout';

declare const ngDevMode: unknown;

/** The rows that a write starts from, by id. */
export type Rows<T> = ReadonlyMap<string, EntityRow<T>>;

/** A collection that follows the namespace, other writers and the clock. It opens on first use. */
export class LiveCollection<T extends object> {
  readonly link: StorageLink;
  readonly decoder: EntityDecoder<T>;
  readonly #table: EntityTable<T>;
  readonly #layout: CollectionClass;
  readonly #onChange: (differences: Differences<T>, origin: ChangeOrigin) => void;
  /** The namespace that the table shows. It is undefined until the first use. */
  #prefix?: string | null;
  #collection?: Collection<T>;
  #list?: readonly T[];

  constructor(
    options: EntityOptions<T>,
    onChange: (differences: Differences<T>, origin: ChangeOrigin) => void,
  ) {
    this.link = new StorageLink(options?.key, options, (origin, changed) => {
      const keys = changed.kind === 'all' ? undefined : changed.kind === 'some' ? changed.keys : [];
      if (this.#prefix !== undefined) this.#refresh(origin, undefined, keys);
    });
    this.decoder = new EntityDecoder(options.key, options, options.idKey ?? 'id');
    this.#table = new EntityTable(this.decoder);
    this.#layout = (
      options.layout ? options.layout.ɵcollection : ArrayCollection
    ) as CollectionClass;
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && !this.#layout) {
      throw this.decoder.fault('invalid', 'layout must be recordsLayout');
    }
    this.#onChange = onChange;
  }

  /** The rows, with those of `ids` fresh from storage, or all of them. It is tracked. */
  read(ids?: readonly string[]): Rows<T> {
    this.link.track();
    this.#refresh('external', ids);
    return this.#table.rows;
  }

  /** The rows of the last read, in order. */
  list(): EntityRow<T>[] {
    return this.#collection?.list() ?? [];
  }

  /** The entities of the last read as one frozen list, which is the same until they change. */
  shared(): readonly T[] {
    return (this.#list ??= deepFreeze(this.list().map((row) => row.value)));
  }

  /**
   * Stores the changes that `plan` makes from the rows as they are stored now.
   *
   * @param ids The entities that the plan concerns. Without them, it concerns all.
   */
  write(
    ids: readonly string[] | undefined,
    plan: (rows: Rows<T>) => RowChanges<T>,
    mode: WriteMode = 'merge',
  ): void {
    untracked(() => {
      let keys: string[] | undefined;
      try {
        this.#sync(this.link.requirePrefix(), 'external', ids);
        keys = this.#collection?.write(plan(this.#table.rows), mode);
      } catch (cause) {
        throw toStorageError(cause, this.link.key);
      } finally {
        this.#publish('local');
        this.link.finishWrite(keys ?? []);
      }
    });
  }

  /** Sets the layout to work in a namespace. It has read nothing yet. */
  open(prefix: string, table: EntityTable<T>): Collection<T> {
    const { storage, key, report } = this.link;
    return new this.#layout({ storage, key, report, prefix, table, decoder: this.decoder });
  }

  #refresh(origin: ChangeOrigin, ids?: readonly string[], keys?: readonly string[]): void {
    const prefix = this.link.prefix();
    this.link.tryRead(() => this.#sync(prefix, origin, ids, keys));
  }

  /** Reads these entities again, or these keys. With neither, it reads all. */
  #sync(
    prefix: string | null,
    origin: ChangeOrigin,
    ids?: readonly string[],
    keys?: readonly string[],
  ): void {
    const table = this.#table;
    const first = this.#prefix === undefined;
    const switched = prefix !== this.#prefix;
    const due = table.nextExpiry < Infinity && table.nextExpiry <= Date.now();
    if (switched) this.#collection = undefined;
    const opening = !this.#collection;
    this.#prefix = prefix;
    let synced: Collection<T> | undefined;
    try {
      if (prefix === null) return;
      const collection = this.#collection ?? this.open(prefix, table);
      collection.sync(
        opening || due ? undefined : (keys ?? ids?.map(collection.keyOf, collection)),
      );
      this.#collection = synced = collection;
    } finally {
      // Whatever went wrong, one namespace never shows another's rows, and rows expire.
      if (!this.#collection) table.replace(new Map());
      if (first) table.takeDifferences();
      this.#publish(switched ? 'local' : origin);
      if (opening || due) this.#tidy(synced);
    }
  }

  /** Hides the rows that have expired, and tidies storage if that has just been read. */
  #tidy(synced?: Collection<T>): void {
    const table = this.#table;
    if (table.nextExpiry < Infinity) table.replace(new Map(table.rows));
    try {
      synced?.tidy();
    } catch (error) {
      // The rows are right in memory and safe in storage. The next opening tries again.
      this.link.report(error);
    }
    this.#publish('local');
  }

  #publish(origin: ChangeOrigin): void {
    const differences = this.#table.takeDifferences();
    this.link.refreshAt(this.#table.nextExpiry);
    if (!differences) return;
    this.#list = undefined;
    this.link.markChanged();
    this.#onChange(differences, origin);
  }
}
