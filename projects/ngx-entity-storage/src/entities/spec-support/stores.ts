import { TestBed } from '@angular/core/testing';
import {
  EntityChange,
  EntityId,
  EntityOptions,
  LocalStorageEntityService,
  recordsLayout,
} from 'ngx-entity-storage';
import { App } from '../../storage/spec-support/apps';

/** An entity with any fields. */
export interface Item {
  id: EntityId;
  [field: string]: unknown;
}

export type Store<T extends object = Item> = LocalStorageEntityService<T>;
export type Options<T extends object = Item> = Partial<EntityOptions<T>>;

export const bolt: Item = Object.freeze({ id: 1, name: 'bolt' });
export const nut: Item = Object.freeze({ id: 2, name: 'nut' });
export const washer: Item = Object.freeze({ id: 3, name: 'washer' });

export const LAYOUTS = [
  { name: 'array', layout: undefined },
  { name: 'records', layout: recordsLayout },
] as const;

/** A service, by default on the key `items` and in the TestBed. */
export function openStore<T extends object = Item>(options: Options<T> = {}, app?: App) {
  const create = () => new LocalStorageEntityService<T>({ key: 'items', ...options });
  return app ? app.run(create) : TestBed.runInInjectionContext(create);
}

/** Declares a suite once for each layout. */
export function describeLayouts(
  title: string,
  suite: (open: typeof openStore, layout: 'array' | 'records') => void,
) {
  for (const { name, layout } of LAYOUTS) {
    describe(`${title} (${name})`, () =>
      suite((options, app) => openStore({ layout, ...options }, app), name));
  }
}

export function change(parts: Partial<EntityChange<Item>>): EntityChange<Item> {
  return { added: [], updated: [], removed: [], origin: 'local', ...parts };
}

export function idsOf(items: readonly Item[]) {
  return items.map((item) => item.id);
}

export function recordKey(id: EntityId) {
  return `@nes/row:"items":${id}`;
}
