import { useMock } from '../../storage/spec-support/apps';
import { openValue } from '../spec-support/open-value';

describe("A stored signal's objects", () => {
  it('leave the initial value whole when an update edits its argument', () => {
    const { mock } = useMock();
    const make = () => ({ lines: [{ text: 'a' }], seen: undefined as Set<number> | undefined });
    const value = openValue(make());
    const edit = (draft) => (draft.lines[0].text += 'b') && draft;

    const undo = mock.fill();
    expect(() => value.update(edit)).toThrow();
    expect(value()).toEqual(make());
    undo();
    value.update(edit);
    value.remove();
    expect(value()).toEqual(make());
  });

  it('keep the kinds of the initial value in the first update', () => {
    useMock();
    const initial = { at: new Date(5), tags: new Set(['a']), sizes: new Map([[1, [2]]]) };
    openValue<unknown>(initial).update((copy) => {
      expect(copy).toEqual(initial);
      expect((copy as typeof initial).sizes.get(1)).not.toBe(initial.sizes.get(1));
      return 1;
    });
  });

  it('show what was set, even if the old value was edited in place', () => {
    useMock({ value: { note: 'saved' } });
    const value = openValue({ note: '' });
    value().note = 'typed';
    value.set({ note: 'saved' });
    expect(value()).toEqual({ note: 'saved' });
  });

  it('are the very initial value, until that is edited in place', () => {
    useMock();
    const initial = { nick: '', tags: ['a'] };
    const value = openValue(initial);
    value.set({ nick: 'set', tags: [] });
    value.remove();
    expect(value()).toBe(initial);

    for (const store of [() => value.set(value()), () => undefined]) {
      value().nick = 'typed';
      value().tags.push('b');
      store();
      value.remove();
      expect(value()).toEqual({ nick: '', tags: ['a'] });
    }
  });

  it('may start as a cycle', () => {
    useMock();
    const initial = { left: {}, right: {} };
    initial.left = initial.right = initial;
    expect(openValue(initial)()).toBe(initial);
  });

  it('keep the symbols by which Signal Forms tracks the items of an array', () => {
    const { mock } = useMock({ value: [{ text: 'a' }, { text: 'b' }] });
    const [value, mark] = [openValue<object[]>([]), Symbol()];
    value().forEach((line, index) => (line[mark] = index));

    value.update(([first, second]) => [second, { ...first, text: 'c' }]);

    expect(value().map((line) => line[mark])).toEqual([1, 0]);
    expect(mock.snapshot()).toEqual({ value: '[{"text":"b"},{"text":"c"}]' });
  });
});
