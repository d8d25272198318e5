import fc from 'fast-check';
import { merge } from '../merge';

describe('The merge of two edits', () => {
  const names = ['a', 'b', 'c', 'd'];
  const value = fc.constantFrom<unknown>(
    null,
    '',
    'x',
    'y',
    0,
    1,
    true,
    [1],
    [1, 2],
    { p: 1 },
    { p: 2 },
  );
  const row = fc.record(Object.fromEntries(names.map((name) => [name, value])));
  const edit = fc.dictionary(fc.constantFrom(...names), value);
  const cases = fc.tuple(row, edit, edit, fc.boolean()).map(([base, mine, theirs, mayBeMade]) => {
    const was = Object.fromEntries(Object.keys(mine).map((name) => [name, base[name]]));
    const server = structuredClone({ ...base, ...theirs });
    return { base, mine, server, mayBeMade, ...merge({ was, mine, mayBeMade }, server) };
  });
  const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);
  const check = (property) => fc.assert(fc.property(cases, property), { seed: 20, numRuns: 3000 });

  it('loses no field that only one side changed', () => {
    check(({ base, mine, server, toSend, conflicts }) => {
      if (conflicts.length > 0) return;
      const result = { ...server, ...Object.fromEntries(toSend.map((name) => [name, mine[name]])) };
      const expected = names.map((name) =>
        name in mine && same(server[name], base[name]) ? mine[name] : server[name],
      );
      expect(names.map((name) => result[name])).toEqual(expected);
      expect(result).toEqual(jasmine.objectContaining(mine));
    });
  });

  it('finds just the fields that both changed, and then sends nothing', () => {
    check(({ base, mine, server, mayBeMade, toSend, conflicts }) => {
      const isSettled = (name) =>
        same(server[name], mine[name]) && (mayBeMade || typeof mine[name] !== 'number');
      const contested = Object.keys(mine).filter(
        (name) => !same(server[name], base[name]) && !isSettled(name),
      );
      expect(conflicts.map(({ field }) => field)).toEqual(contested);
      if (contested.length > 0) expect(toSend).toEqual([]);
    });
  });

  it('sees through the order of fields and the spelling of a time', () => {
    const was = { at: '2031-01-01T00:00:00.000Z', size: { w: 1, h: 2 } };
    const server = { at: '2031-01-01T01:00:00+01:00', size: { h: 2, w: 1 } };
    expect(merge({ was, mine: { at: null, size: {} } }, server)).toEqual({
      toSend: ['at', 'size'],
      conflicts: [],
    });
  });
});
