import superjson from 'superjson';
import { bolt, describeLayouts, Item, nut } from '../../entities/spec-support/stores';
import { codesOf, fault, useMock } from '../../storage/spec-support/apps';

function nested(levels: number): unknown {
  return levels ? { a: nested(levels - 1) } : 0;
}

const cycle: Record<string, unknown> = {};
cycle.self = cycle;

const GARBLED: [unknown, path: string][] = [
  [new Map([[1, 2]]), 'part (Map)'],
  [{ tags: [new Set()] }, 'part.tags.0 (Set)'],
  [1n, 'part (bigint)'],
  [[0, NaN], 'part.1 (NaN)'],
  [-Infinity, 'part (-Infinity)'],
  [() => 1, 'part (function)'],
  [Symbol(), 'part (symbol)'],
  [[undefined], 'part.0 (undefined)'],
  [new Array(1), 'part.0 (undefined)'],
  [/a/, 'part (RegExp)'],
  [new Uint8Array(1), 'part (Uint8Array)'],
  [new Date(NaN), 'part (an invalid Date)'],
  [{ toJSON: () => new Map() }, 'part (Map)'],
  [cycle, 'part.self (a cycle)'],
  [nested(100), 'a.a (more than 100 levels deep)'],
];

describeLayouts('The JSON codec', (open) => {
  it('refuses what it would drop or garble, with the path', () => {
    const { mock } = useMock();
    for (const [part, path] of GARBLED) {
      expect(() => open().add({ id: 1, part }))
        .withContext(path)
        .toThrowMatching(fault('invalid', path));
    }
    expect(mock.snapshot()).toEqual({});
  });

  it('leaves out undefined, honours toJSON, and reports what a reload would', () => {
    useMock();
    const [store, shared, deep] = [open(), { a: 1 }, nested(99)];
    const own = { toJSON: () => 'own' };
    store.add({ id: 1, no: undefined, at: new Date(0), own, twice: [shared, shared], deep });
    const stored = {
      id: 1,
      at: '1970-01-01T00:00:00.000Z',
      own: 'own',
      twice: [shared, shared],
      deep,
    };
    for (const list of [store.getAll(), store.entities(), open().getAll()]) {
      expect(list).toEqual([stored]);
    }
  });

  it('keeps a stored __proto__ as data', () => {
    useMock({ items: '[{"id":1,"__proto__":{"admin":true}}]' });
    const item = open().update(1, { a: 1 });
    expect(item?.admin).toBeUndefined();
    expect(JSON.stringify(item)).toBe('{"id":1,"__proto__":{"admin":true},"a":1}');
  });

  it('reads and clears a row that is too deep to be written again', () => {
    useMock({ items: `[{"id":1},${'['.repeat(100_000)}${']'.repeat(100_000)}]` });
    const store = open();
    expect(() => store.entities()).not.toThrow();
    store.clear();
    store.add(nut);
    expect(open().getAll()).toEqual([nut]);
  });
});

describeLayouts('Another codec', (open) => {
  const rich = (): Item => ({
    id: 1,
    at: new Date(5),
    tags: new Set(['a']),
    sizes: new Map([[1, { big: 2n ** 70n }]]),
    odd: [NaN, undefined],
  });

  it('brings back what superjson can hold, also beside a version', () => {
    useMock();
    const options = { codec: superjson, version: 2 };
    const store = open(options);
    store.addMany([rich(), nut]);
    (store.getById(1)?.tags as Set<string>).add('edited');
    store.update(2, { at: new Date(6) });
    for (const list of [store.getAll(), store.entities(), open(options).getAll()]) {
      expect(list).toEqual([rich(), { ...nut, at: new Date(6) }]);
    }
  });

  it('may bring back a cycle, which is frozen like the rest', () => {
    useMock();
    open({ codec: superjson }).add({ id: 1, cycle });
    const part = open({ codec: superjson }).entities()[0].cycle as typeof cycle;
    expect(part.self).toBe(part);
    expect(Object.isFrozen(part)).toBeTrue();
  });

  it('still refuses what superjson would lose', () => {
    useMock();
    expect(() => open({ codec: superjson }).add({ id: 1, part: { run: () => 1 } })).toThrowMatching(
      fault('invalid', 'part.run'),
    );
  });

  it('need not write JSON', () => {
    const { mock } = useMock();
    const codec = {
      stringify: (value) => btoa(JSON.stringify(value)),
      parse: (text) => JSON.parse(atob(text)),
    };
    open({ codec, ttl: 1e6 }).addMany([bolt, nut]);
    expect(open({ codec }).getAll()).toEqual([bolt, nut]);
    expect(JSON.stringify(mock.snapshot())).not.toContain('bolt');
  });

  it('reports and keeps what was written without it', async () => {
    const { mock, errors } = useMock({ items: [bolt] });
    open({ codec: superjson }).add(nut);
    expect(await codesOf(errors)).toEqual(['corrupt']);
    expect(Object.values(mock.snapshot())).toContain(JSON.stringify([bolt]));
  });
});
