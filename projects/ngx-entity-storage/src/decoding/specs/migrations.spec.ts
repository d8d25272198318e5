import { z } from 'zod';
import { bolt, describeLayouts, Item, nut } from '../../entities/spec-support/stores';
import { codesOf, collect, fault, useMock } from '../../storage/spec-support/apps';

const migrations = {
  2: (row) => ({ ...row, steps: [2] }),
  3: (row) => ({ ...row, steps: [...row.steps, 3] }),
};
const third = { version: 3, migrations };

describeLayouts('Migrations', (open) => {
  it('take plain data for version 1, run in order before the schema, and are stored', () => {
    useMock();
    open().add(bolt);
    const schema = z.looseObject({ id: z.number(), steps: z.array(z.number()).length(2) });
    expect(open<Item>({ ...third, schema }).getAll()).toEqual([{ ...bolt, steps: [2, 3] }]);
    expect(open({ version: 3 }).getAll()).toEqual([{ ...bolt, steps: [2, 3] }]);
  });

  it('start from the stored version, and leave current data alone', () => {
    useMock();
    open({ version: 2 }).add({ id: 1, steps: [] });
    open(third).add(nut);
    expect(open(third).getAll()).toEqual([{ id: 1, steps: [3] }, nut]);
  });

  const FAILING = {
    'edits its row and throws': (row) => {
      row.name = 'edited';
      if (row.id === 2) throw new Error('No nuts');
      return row;
    },
    'returns nothing': (row) => (row.id === 2 ? undefined : row),
    'is asynchronous': (row) => (row.id === 2 ? Promise.resolve(row) : row),
    'is missing': undefined as never,
  };
  for (const [how, step] of Object.entries(FAILING)) {
    it(`leave the stored data as it was if a step ${how}`, async () => {
      const { mock, errors } = useMock();
      open().addMany([bolt, nut]);
      const before = mock.snapshot();
      expect(open({ version: 2, migrations: { 2: step } }).getById(2)).toBeNull();
      expect(await codesOf(errors)).toContain('version');
      expect(mock.snapshot()).toEqual(before);
    });
  }

  it('let a corrected step reach a row that stayed through writes to others', () => {
    useMock();
    open().addMany([bolt, nut]);
    open({ version: 2, migrations: { 2: FAILING['edits its row and throws'] } }).update(1, {
      steps: [],
    });
    expect(open(third).getAll()).toEqual([
      { id: 1, name: 'edited', steps: [3] },
      { ...nut, steps: [2, 3] },
    ]);
  });

  it('keep the old form of a row whose result does not fit the schema', () => {
    useMock();
    open().addMany([bolt, nut]);
    const schema = z.looseObject({ id: z.literal(1) });
    expect(open({ ...third, schema }).getAll().length).toBe(1);
    expect(open(third).getById(2)).toEqual({ ...nut, steps: [2, 3] });
  });

  it('work in memory on full storage, where a removal still fits', async () => {
    const { mock, errors } = useMock();
    open().addMany([bolt, nut]);
    mock.fill();
    const store = open(third);
    store.remove(1);
    expect(await codesOf(errors)).toEqual(['quota']);
    for (const list of [store.getAll(), open(third).getAll()]) {
      expect(list).toEqual([{ ...nut, steps: [2, 3] }]);
    }
  });

  it('apply to what an old tab writes later, with no write back', () => {
    const { mock } = useMock();
    const lists = collect(open(third).entities$);
    mock.otherTab().setItem('items', JSON.stringify([bolt]));
    expect(lists).toEqual([[], [{ ...bolt, steps: [2, 3] }]]);
    expect(mock.local.setItem).not.toHaveBeenCalled();
  });

  it('stop the writes of a tab that was open before the deploy', () => {
    const { mock } = useMock();
    const old = open();
    old.add(bolt);
    open(third).getAll();
    const before = mock.snapshot();
    expect(() => old.add(bolt)).toThrowMatching(fault('version', 'Reload'));
    expect([old.entities(), mock.snapshot()]).toEqual([[], before]);
    mock.otherTab().clear();
    old.add(nut);
    expect(old.getAll()).toEqual([nut]);
  });
});
