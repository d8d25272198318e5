import { Schema } from 'ngx-entity-storage';
import * as v from 'valibot';
import { z } from 'zod';
import { bolt, describeLayouts, Item, nut } from '../../entities/spec-support/stores';
import { codesOf, fault, useMock } from '../../storage/spec-support/apps';

const zodItem = z.object({ id: z.number(), name: z.string() });

const SCHEMAS: [string, Schema<Item>, reason: string][] = [
  ['zod', zodItem, 'name: '],
  ['valibot', v.object({ id: v.number(), name: v.string() }), 'name: '],
  ['a type guard', (value): value is Item => typeof (value as Item).name === 'string', 'guard'],
  [
    'a schema that is also a function',
    Object.assign(() => true, { '~standard': zodItem['~standard'] }),
    'name: ',
  ],
];

describeLayouts('A schema', (open) => {
  it('is warned of once if it would change a value again when that is written back', () => {
    useMock();
    const warn = spyOn(console, 'warn');
    const withName = (name) => open({ schema: z.object({ id: z.number(), name }) as never });
    withName(z.string().toUpperCase()).add(bolt);
    expect(warn).not.toHaveBeenCalled();
    withName(z.string().transform((name) => `${name}!`)).addMany([bolt, nut]);
    expect(warn).toHaveBeenCalledOnceWith(jasmine.stringContaining('its own output'));
  });

  for (const [name, schema, reason] of SCHEMAS) {
    it(`hides and keeps the rows that ${name} refuses`, async () => {
      const { errors } = useMock();
      open().addMany([bolt, { id: 7, name: 7 }]);
      const store = open({ schema });
      expect([store.getAll(), store.getById(7), store.update(7, {})]).toEqual([[bolt], null, null]);
      await codesOf(errors);
      expect(errors.map(fault('corrupt', reason))).toEqual([true]);
      store.setAll([nut]);
      expect(open().getAll()).toEqual([{ id: 7, name: 7 }, nut]);
    });

    it(`stores nothing that ${name} refuses`, () => {
      useMock();
      const store = open({ schema });
      store.add(bolt);
      expect(() => store.addMany([nut, { id: 3 }])).toThrowMatching(fault('invalid', reason));
      expect(() => store.update(1, { name: 1 })).toThrowMatching(fault('invalid', reason));
      expect(open().getAll()).toEqual([bolt]);
    });
  }

  it("checks a write after the codec's round trip", () => {
    useMock();
    const item = { id: 1, at: new Date(5) };
    const strict = open({ schema: z.object({ id: z.number(), at: z.date() }) });
    expect(() => strict.add(item)).toThrowMatching(fault('invalid', 'at: '));

    const schema = z.object({ id: z.number(), at: z.coerce.date() });
    const store = open({ schema });
    store.add(item);
    expect([store.getById(1), store.entities()[0]]).toEqual([item, item]);
    expect(open({ schema }).getAll()).toEqual([item]);
  });

  it('shapes what is read, and is applied once to what is stored', () => {
    useMock();
    open().add({ id: 1, cents: 250, unknown: 'kept' });
    const cents = z.number().transform((value) => value / 100);
    const store = open({
      schema: z.object({ id: z.number(), cents, name: z.string().default('') }),
    });
    expect(store.getAll()).toEqual([{ id: 1, cents: 2.5, name: '' }]);
    expect(store.update(1, { name: 'a' })).toEqual({ id: 1, cents: 2.5, name: 'a' });
    expect(open().getAll()).toEqual([{ id: 1, cents: 250, unknown: 'kept', name: 'a' }]);
  });

  it('cannot supply the id, which would not be stored', () => {
    useMock();
    const store = open({ schema: z.object({ id: z.number().default(Math.random) }) });
    expect(() => store.add({} as never)).toThrowMatching(fault('invalid', '"id"'));
  });

  const ASYNCHRONOUS = {
    zod: zodItem.refine(async () => true),
    valibot: v.objectAsync({ id: v.number() }),
    'a guard': () => Promise.reject(new Error('late')),
  };
  for (const [name, schema] of Object.entries(ASYNCHRONOUS)) {
    it(`gets a clear error if it is asynchronous, from ${name}`, async () => {
      const { errors } = useMock({ items: [bolt] });
      const store = open({ schema: schema as never });
      expect(() => store.add(nut)).toThrowMatching(fault('invalid', 'asynchronous'));
      expect(store.getAll()).toEqual([]);
      await codesOf(errors);
      expect(errors[0].message).toContain('asynchronous');
      expect(open().getAll()).toEqual([bolt]);
    });
  }
});
