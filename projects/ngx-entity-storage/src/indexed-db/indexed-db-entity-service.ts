import { assertInInjectionContext, computed, Signal, untracked } from '@angular/core';
import { Observable } from 'rxjs';
import { EntityChange } from '../entities/rows/entity-feed';
import { EntityRow, RowChanges } from '../entities/rows/entity-row';
import { EntityId, fieldOf, idText, requireId } from '../store/entity-id';
import { registerStore } from '../store/entity-store';
import { DatabaseStore } from './database-store';
import { IndexedDbEntityOptions, IndexedDbStatus } from './indexed-db-entity-options';
import { LiveDatabaseCollection } from './live-database-collection';
import { assertIndexedDbProvided } from './with-indexed-db';

declare const ngDevMode: unknown;

/**
 * A typed collection in IndexedDB. Reads come from memory, are tracked like signals, and are empty
 * until it is ready. A write resolves once it is on disk, and shows only then; one that cannot be
 * stored rejects with a `StorageError` and changes nothing. It needs `withIndexedDb()`.
 *
 * @example
 * ```ts
 * @Injectable({ providedIn: 'root' })
 * class WidgetStore extends IndexedDbEntityService<Widget> {
 *   constructor() {
 *     super({ key: 'my.app.widgets' });
 *   }
 * }
 * ```
 */
export class IndexedDbEntityService<T extends object> {
  readonly #collection: LiveDatabaseCollection<T>;

  /** One event for each call that changed something, in any tab, and one for what opening finds. */
  readonly changes$: Observable<EntityChange<T>>;

  /** The list now, and then after each change. Its entities are shared and frozen. */
  readonly entities$: Observable<readonly T[]>;

  /** The list. Its entities are shared and frozen, and an unchanged one keeps its identity. */
  readonly entities: Signal<readonly T[]>;

  /** Whether the entities are loaded. It is `'opening'` again after a switch of namespace. */
  readonly status: Signal<IndexedDbStatus>;

  /** Must be called in an injection context. The store starts to open by itself. */
  constructor(options: IndexedDbEntityOptions<T>) {
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      assertInInjectionContext(IndexedDbEntityService);
    }
    assertIndexedDbProvided(options?.key);
    const collection = new LiveDatabaseCollection(options);
    this.#collection = collection;
    this.changes$ = collection.feed.changes$;
    this.entities$ = collection.feed.entities$;
    this.entities = computed(() => collection.read().entities());
    this.status = computed(() => collection.status());
    registerStore(this, new DatabaseStore(collection));
  }

  /**
   * Resolves once the entities are loaded, or rejects if the store cannot be opened.
   *
   * @example
   * ```ts
   * await store.ready();
   * const widget = store.getById(7);
   * ```
   */
  ready(): Promise<void> {
    return this.#collection.ready();
  }

  /** Copies of all entities, in the order they were added. An update keeps its place. */
  getAll(): T[] {
    const rows = this.#collection.read().list();
    return rows.map((row) => this.#collection.decoder.copy(row));
  }

  /** A copy of the entity, or null if there is none. */
  getById(id: EntityId): T | null {
    // No entity has the empty id.
    const row = this.#collection.read().rows.get(idText(id) ?? '');
    return row ? this.#collection.decoder.copy(row) : null;
  }

  /** Inserts an entity, or replaces the one that has its id. */
  add(entity: T): Promise<void> {
    return this.addMany([entity]);
  }

  /** Adds all of the entities, or none. */
  async addMany(entities: readonly T[]): Promise<void> {
    await this.#merge(untracked(() => this.#collection.decoder.acceptAll(entities)));
  }

  /**
   * Changes some fields of the entity, inside the transaction that stores it.
   *
   * @param changes The fields, or a synchronous function that gives them for the entity as it is
   * stored now. The function may be called more than once.
   * @returns The new entity, or null if none has that id.
   * @example
   * ```ts
   * await store.update(7, (widget) => ({ stock: widget.stock + 1 }));
   * ```
   */
  async update(
    id: EntityId,
    changes: Partial<T> | ((current: T) => Partial<T>),
  ): Promise<T | null> {
    const { decoder } = this.#collection;
    const text = requireId(id, decoder.key);
    const changesFor = this.#toFunction(changes);
    let updated: EntityRow<T> | undefined;
    await this.#collection.write({
      mode: 'merge',
      plan: (draft) => {
        const row = draft.get(text);
        updated = row && decoder.merge(row, changesFor(row));
        return new Map(updated ? [[text, updated]] : []);
      },
    });
    return updated ? decoder.copy(updated) : null;
  }

  /** Removes an entity, also when storage is full. An unknown id is no error. */
  remove(id: EntityId): Promise<void> {
    return this.removeMany([id]);
  }

  /** Removes all of the entities, or none. */
  async removeMany(ids: readonly EntityId[]): Promise<void> {
    await this.#merge(this.#collection.decoder.acceptRemovals(ids));
  }

  /** Makes these the only entities, in this order. Rows that cannot be read stay in storage. */
  async setAll(entities: readonly T[]): Promise<void> {
    const rows = untracked(() => this.#collection.decoder.acceptAll(entities));
    await this.#collection.write({ mode: 'replace', plan: () => rows });
  }

  /** Removes the collection, also when storage is full or its data cannot be read. */
  async clear(): Promise<void> {
    await this.#collection.write({ mode: 'clear', plan: () => new Map() });
  }

  async #merge(changes: RowChanges<T>): Promise<void> {
    if (changes.size > 0) await this.#collection.write({ mode: 'merge', plan: () => changes });
  }

  #toFunction(changes: Partial<T> | ((current: T) => Partial<T>)): (row: EntityRow<T>) => object {
    const { decoder } = this.#collection;
    if (typeof changes !== 'function') {
      // The caller may edit its object before the transaction begins.
      const copy = untracked(() => decoder.copyChanges(changes));
      return () => copy;
    }
    return (row) => {
      const result = changes(decoder.copy(row));
      if (isPromise(result)) throw decoder.fault('invalid', 'the update cannot be asynchronous');
      return result;
    };
  }
}

function isPromise(value: unknown): boolean {
  return typeof fieldOf(value, 'then') === 'function';
}
