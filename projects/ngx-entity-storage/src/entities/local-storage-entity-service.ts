import {
  assertInInjectionContext,
  computed,
  DestroyRef,
  inject,
  Signal,
  untracked,
} from '@angular/core';
import { Observable, Subject, Subscriber, Subscription } from 'rxjs';
import { deepFreeze } from '../decoding/deep-freeze';
import { EntityRow } from './entity-decoder';
import { EntityId, idText, requireId } from '../store/entity-id';
import { EntityOptions } from './entity-options';
import { LiveCollection } from './live-collection';

declare const ngDevMode: unknown;

/** What one call, or one change from outside, did. All three lists are empty for a new order. */
export interface EntityChange<T> {
  readonly added: readonly T[];
  readonly updated: readonly T[];
  readonly removed: readonly T[];
  /** This application, or another tab or script. */
  readonly origin: 'local' | 'external';
}

/** The collection behind each service, for `CachedHttpService` to write to. */
export const collections = /* @__PURE__ */ new WeakMap<object, unknown>();

/**
 * A typed collection in Web Storage. A write that returns is stored; one that cannot be stored
 * throws a `StorageError` and changes nothing. Reads never throw, and are tracked like signals.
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
  /** Emits in the middle of a read or a write, so a subscriber hears of it only from the queue. */
  readonly #changes = new Subject<EntityChange<T>>();

  /** One event for each call that changed something, in any tab. It does not replay. */
  readonly changes$: Observable<EntityChange<T>> = new Observable((subscriber) => {
    untracked(() => this.#collection.read());
    return this.#listen(subscriber, (change) => subscriber.next(change));
  });

  /** The list now, and then after each change. Its entities are shared and frozen. */
  readonly entities$: Observable<readonly T[]> = new Observable((subscriber) => {
    let last: readonly T[] | undefined;
    const next = (): void => {
      while (last !== this.#collection.shared()) {
        subscriber.next((last = this.#collection.shared()));
      }
    };
    untracked(() => this.#collection.read());
    // Before listening, since a first callback that writes must end before it is called again.
    untracked(next);
    return this.#listen(subscriber, next);
  });

  /** The list. Its entities are shared and frozen, and an unchanged one keeps its identity. */
  readonly entities: Signal<readonly T[]> = computed(() => {
    this.#collection.read([]);
    return this.#collection.shared();
  });

  /** Must be called in an injection context. Storage is first read when it is needed. */
  constructor(options: EntityOptions<T>) {
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      assertInInjectionContext(LocalStorageEntityService);
    }
    this.#collection = new LiveCollection(options, (differences, origin) => {
      if (!this.#changes.observed) return;
      this.#changes.next(deepFreeze(Object.assign(differences, { origin })));
    });
    collections.set(this, this.#collection);
    inject(DestroyRef).onDestroy(() => this.#changes.complete());
  }

  /** Copies of all entities, in the order they were added. An update keeps its place. */
  getAll(): T[] {
    this.#collection.read();
    return this.#collection.list().map((row) => this.#collection.decoder.copy(row));
  }

  /** A copy of the entity, or null if there is none. */
  getById(id: EntityId): T | null {
    const text = idText(id) ?? '';
    const row = this.#collection.read([text]).get(text);
    return row ? this.#collection.decoder.copy(row) : null;
  }

  /** Inserts an entity, or replaces the one that has its id. */
  add(entity: T): void {
    this.addMany([entity]);
  }

  /** Adds all of the entities, or none. */
  addMany(entities: readonly T[]): void {
    const rows = untracked(() => this.#collection.decoder.acceptAll(entities));
    if (rows.size) this.#collection.write([...rows.keys()], () => rows);
  }

  /**
   * Changes some fields of the entity as it is stored now.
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
    this.#collection.write([text], (rows) => {
      const row = rows.get(text);
      updated = row && decoder.merge(row, changes);
      return new Map(updated && [[text, updated]]);
    });
    return untracked(() => (updated ? decoder.copy(updated) : null));
  }

  /** Removes an entity, also when storage is full. An unknown id is no error. */
  remove(id: EntityId): void {
    this.removeMany([id]);
  }

  /** Removes all of the entities, or none. */
  removeMany(ids: readonly EntityId[]): void {
    const { decoder } = this.#collection;
    if (!Array.isArray(ids)) throw decoder.fault('invalid', 'the ids must be an array');
    const texts = Array.from(ids, (id) => requireId(id, decoder.key));
    if (texts.length)
      this.#collection.write(texts, () => new Map(texts.map((id) => [id, undefined])));
  }

  /** Makes these the only entities, in this order. Rows that cannot be read stay in storage. */
  setAll(entities: readonly T[]): void {
    this.#collection.write(
      undefined,
      () => this.#collection.decoder.acceptAll(entities),
      'replace',
    );
  }

  /** Removes the collection, also when storage is full or its text cannot be read. */
  clear(): void {
    this.#collection.write(undefined, () => new Map(), 'clear');
  }

  /** Calls `next` for each change from now on, and completes the subscriber with the service. */
  #listen(subscriber: Subscriber<never>, next: (change: EntityChange<T>) => void): Subscription {
    return this.#changes.subscribe({
      next: (change) => this.#collection.link.events.announce(() => next(change)),
      complete: () => subscriber.complete(),
    });
  }
}
