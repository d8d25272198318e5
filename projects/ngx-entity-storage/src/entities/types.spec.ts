import { Signal, WritableSignal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  EntityChange,
  EntityOptions,
  LocalStorageEntityService,
  StoredSignal,
  storedSignal,
} from 'ngx-entity-storage';
import { Observable } from 'rxjs';
import superjson from 'superjson';
import * as v from 'valibot';
import { z } from 'zod';
import { useMock } from '../storage/spec-support/apps';

// The compiler makes most of the checks here: a wrong type, or an unused @ts-expect-error, fails
// the build of the specs.

interface Widget {
  id: number;
  name: string;
}
type Equal<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `typeOf(value).is<T>(true)` compiles only if the value's type is exactly `T`. */
function typeOf<Actual>(value: Actual) {
  return { is: <Expected>(equal: Equal<Actual, Expected>) => equal && value };
}

const bolt: Widget = { id: 1, name: 'bolt' };
const zodWidget = z.object({ id: z.number(), name: z.string() });

function itCompiles(title: string, spec: () => void) {
  it(title, () => {
    useMock({ widgets: [bolt] });
    TestBed.runInInjectionContext(spec);
  });
}

describe('The types of an entity service', () => {
  itCompiles('follow the entity', () => {
    const store = new LocalStorageEntityService<Widget>({ key: 'widgets' });
    expect(typeOf(store.getAll()).is<Widget[]>(true)).toEqual([bolt]);
    typeOf(store.getById('1')).is<Widget | null>(true);
    typeOf(store.update(1, { name: 'nut' })).is<Widget | null>(true);
    typeOf(store.entities).is<Signal<readonly Widget[]>>(true);
    typeOf(store.entities$).is<Observable<readonly Widget[]>>(true);
    typeOf(store.changes$).is<Observable<EntityChange<Widget>>>(true);
    // @ts-expect-error A field is missing.
    store.add({ id: 2 });
    // @ts-expect-error A field has the wrong type.
    store.update(1, { name: 5 });
    // @ts-expect-error An id is a string or a number.
    store.getById(null);
  });

  itCompiles('come from a schema', () => {
    const key = 'widgets';
    const guard = (value: unknown): value is Widget => !!value;
    const valibotWidget = v.object({ id: v.number(), name: v.string() });
    const lists = [
      typeOf(new LocalStorageEntityService({ key, schema: zodWidget, idKey: 'name' }).getAll()).is<
        Widget[]
      >(true),
      typeOf(new LocalStorageEntityService({ key, schema: valibotWidget }).getAll()).is<Widget[]>(
        true,
      ),
      typeOf(new LocalStorageEntityService({ key, schema: guard }).getAll()).is<Widget[]>(true),
    ];
    expect(lists).toEqual([[bolt], [bolt], [bolt]]);
  });

  itCompiles('check the options against the entity', () => {
    const open = (options: Omit<EntityOptions<Widget>, 'key'>) =>
      new LocalStorageEntityService<Widget>({ key: 'widgets', ...options });
    // @ts-expect-error The schema lacks a field.
    open({ schema: z.object({ id: z.number() }) });
    // @ts-expect-error The schema gives a field the wrong type.
    open({ schema: v.object({ id: v.string(), name: v.string() }) });
    // @ts-expect-error The guard is for another type.
    open({ schema: (value): value is string => !!value });
    // @ts-expect-error The entity has no such property.
    open({ idKey: 'sku' });
    // @ts-expect-error A step is a function.
    open({ migrations: { 2: 'rename' } });
    open({ codec: superjson });
    const store = open({
      version: 3,
      migrations: {
        2: (row) => typeOf(row).is<Record<string, unknown>>(true),
        3: (row: Widget) => ({ ...row, name: row.name.toUpperCase() }),
      },
    });
    expect(store.getAll()).toEqual([{ id: 1, name: 'BOLT' }]);
  });
});

describe('The type of a stored signal', () => {
  itCompiles('comes from its initial value or its schema, and is writable', () => {
    const count: WritableSignal<number> = storedSignal('count', 0);
    typeOf(storedSignal('count', 0)).is<StoredSignal<number>>(true);
    const theme = storedSignal('theme', 'light', { schema: z.enum(['light', 'dark']) });
    typeOf(theme).is<StoredSignal<'light' | 'dark'>>(true);
    const widget = storedSignal('widget', null, { schema: zodWidget.nullable() });
    typeOf(widget()).is<Widget | null>(true);
    // @ts-expect-error The schema is for another type.
    storedSignal<number>('count', 0, { schema: z.string() });
    // @ts-expect-error The value is not one of the schema's.
    expect(() => theme.set('blue')).toThrow();
    expect(count()).toBe(0);
  });
});
