import { assertInInjectionContext, computed, Signal, untracked } from '@angular/core';
import { Observable } from 'rxjs';
import { ALL_KEYS, NO_KEYS } from '../storage/notices/storage-notice';
import { EntityId, idText, requireId } from '../store/entity-id';
import { registerStore } from '../store/entity-store';
import { EntityOptions } from './entity-options';
import { LiveCollection } from './live-collection';
import { EntityChange } from './rows/entity-feed';
import { EntityRow, RowChanges } from './rows/entity-row';
import { WebStorageStore } from './web-storage-store';

declare const ngDevMode: unknown;

/**
 * A typed collection in Web Storage. A write that returns is stored; one that cannot be stored
 * throws a `StorageError` and changes nothing. Reads never throw, and are tracked like signals.
 *
 * An id is a non-empty string or a finite number, and keeps its type. A write with any other throws
 * `'invalid'`, and `getById` gives null for it. The service follows storage until its injector is
 * destroyed.
 *
 * @example
 * ```ts
 * @Injectable({ providedIn: 'root' })
 * class WidgetStore extends LocalStorageEntityService<Widget> {
 *   constructor() {
 *     super({ key: 'my.app.widgets' });
 *   }
 * }
 * ```
 */
export class LocalStorageEntityService<T extends object> {
  readonly #collection: LiveCollection<T>;

  /**
   * One event for each call that changed something, in any tab. It does not replay.
   *
   * Adding an identical entity emits nothing. A subscriber can write, and events still arrive in
   * order. Unlike `entities()` and `entities$`, an event costs no more as the list grows. It comes:
   *
   * - before the call returns, for a write by any service of this application;
   * - by a timer or an effect, if no read comes first, for expiry or a switch of namespace;
   * - as `'external'` with the `storage` event, for another tab's write or `localStorage.clear()`;
   * - as `'external'` when its write ends, for another application in this page;
   * - as `'external'` a microtask after `getAll` or `getById` finds a direct write in this tab.
   */
  readonly changes$: Observable<EntityChange<T>>;

  /** The list now, and then after each change. Its entities are shared and frozen. */
  readonly entities$: Observable<readonly T[]>;

  /**
   * The list. Its entities are shared and frozen, and an unchanged one keeps its identity.
   *
   * A `Date`, `Map` or `Set` in an entity cannot be frozen, and must not be edited.
   */
  readonly entities: Signal<readonly T[]>;

  /** Must be called in an injection context. Storage is first read when it is needed. */
  constructor(options: EntityOptions<T>) {
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      assertInInjectionContext(LocalStorageEntityService);
    }
    const collection = new LiveCollection(options);
    this.#collection = collection;
    this.changes$ = collection.feed.changes$;
    this.entities$ = collection.feed.entities$;
    this.entities = computed(() => collection.read(NO_KEYS).entities());
    registerStore(this, new WebStorageStore(collection));
  }

  /**
   * Copies of all entities, in the order they were added. An update keeps its place.
   *
   * In a template, bind `entities()`. Each call here makes new objects, so a loop over them is
   * rebuilt at each check, and what a form has written into them is lost.
   */
  getAll(): T[] {
    const rows = this.#collection.read(ALL_KEYS).list();
    return rows.map((row) => this.#collection.decoder.copy(row));
  }

  /** A new copy of the entity, or null if there is none. For a form, keep one copy in a field. */
  getById(id: EntityId): T | null {
    // No entity has the empty id.
    const text = idText(id) ?? '';
    const row = this.#collection.read({ kind: 'entities', ids: [text] }).rows.get(text);
    return row ? this.#collection.decoder.copy(row) : null;
  }

  /** Inserts an entity, or replaces the one that has its id. */
  add(entity: T): void {
    this.addMany([entity]);
  }

  /** Adds all of the entities, or none. Of two with one id, the later wins. */
  addMany(entities: readonly T[]): void {
    this.#merge(untracked(() => this.#collection.decoder.acceptAll(entities)));
  }

  /**
   * Changes some fields of the entity as it is stored now. It cannot change the id.
   *
   * @returns The new entity, or null if none has that id.
   * @example
   * ```ts
   * store.update(7, { stock: 0 });
   * ```
   */
  update(id: EntityId, changes: Partial<T>): T | null {
    const { decoder } = this.#collection;
    const text = requireId(id, decoder.key);
    let updated: EntityRow<T> | undefined;
    this.#collection.write({
      mode: 'merge',
      scope: { kind: 'entities', ids: [text] },
      plan: (table) => {
        const row = table.rows.get(text);
        if (!row) return new Map();
        updated = decoder.merge(row, changes);
        return new Map([[text, updated]]);
      },
    });
    return untracked(() => (updated ? decoder.copy(updated) : null));
  }

  /** Removes an entity, also when storage is full. An unknown id is no error. */
  remove(id: EntityId): void {
    this.removeMany([id]);
  }

  /** Removes all of the entities, or none. */
  removeMany(ids: readonly EntityId[]): void {
    this.#merge(this.#collection.decoder.acceptRemovals(ids));
  }

  /** Makes these the only entities, in this order. Rows that cannot be read stay in storage. */
  setAll(entities: readonly T[]): void {
    const plan = (): RowChanges<T> => this.#collection.decoder.acceptAll(entities);
    this.#collection.write({ mode: 'replace', scope: ALL_KEYS, plan });
  }

  /** Removes the collection, also when storage is full or its text cannot be read. */
  clear(): void {
    this.#collection.write({ mode: 'clear', scope: ALL_KEYS, plan: () => new Map() });
  }

  #merge(changes: RowChanges<T>): void {
    if (changes.size === 0) return;
    const ids = [...changes.keys()];
    this.#collection.write({
      mode: 'merge',
      scope: { kind: 'entities', ids },
      plan: () => changes,
    });
  }
}
