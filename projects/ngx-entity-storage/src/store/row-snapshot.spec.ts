import fc from 'fast-check';
import { RowSnapshot } from './row-snapshot';

describe('a snapshot of rows', () => {
  it('equals a copied Map, and stays so whatever is made from it or its ancestors', () => {
    const change = fc.tuple(fc.nat(150).map(String), fc.option(fc.nat(), { freq: 2 }));
    const step = fc.tuple(fc.nat(2), fc.array(change, { maxLength: 80, size: 'max' }));
    const ids = Array.from({ length: 151 }, (_, id) => `${id}`);

    const property = fc.property(fc.array(step, { maxLength: 25, size: 'max' }), (steps) => {
      const versions = [{ snapshot: new RowSnapshot<number>(), model: new Map() }];
      for (const [back, values] of steps) {
        const parent = versions.at(-1 - back) ?? versions[0];
        const changes = values.map(
          ([id, value]) => [id, value === null ? undefined : { id, value, raw: value }] as const,
        );
        const model = new Map(parent.model);
        for (const [id, row] of changes) {
          if (row) model.set(id, row);
          else model.delete(id);
        }
        versions.push({ snapshot: parent.snapshot.with(changes), model });
      }
      const contentOf = (rows) =>
        JSON.stringify([rows.size, [...rows], ids.map((id) => rows.get(id))]);
      return versions.every(({ snapshot, model }) => contentOf(snapshot) === contentOf(model));
    });

    expect(() => fc.assert(property, { seed: 18, numRuns: 60 })).not.toThrow();
  });
});
