import fc from 'fast-check';
import superjson from 'superjson';
import { useMock } from '../../storage/spec-support/apps';
import { openValue } from '../spec-support/open-value';

describe('After a change from outside, a stored signal', () => {
  /** What the signal shows before and after another tab replaces one value with another. */
  function change<T>(from: T, to: T, codec: typeof superjson | JSON = JSON) {
    const { mock } = useMock({ value: codec.stringify(from) });
    const value = openValue<T>(null as T, { codec });
    const before = value();
    mock.otherTab().setItem('value', codec.stringify(to));
    expect(value()).toEqual(to);
    return { before, after: value() };
  }

  it('keeps the objects of equal parts, at any depth', () => {
    const order = (city: string) => ({ to: { city, geo: [1, 2] }, lines: [{ text: 'a' }] });
    const { before, after } = change(order('Rome'), order('Oslo'));
    expect(after.lines).toBe(before.lines);
    expect(after.to.geo).toBe(before.to.geo);
    expect(before).toEqual(order('Rome'));
  });

  it('finds the items that have moved, and uses none twice', () => {
    const items = (texts: string) => [...texts].map((text) => ({ text }));
    const { before, after } = change(items('abbc'), items('xcbabb'));
    expect(after.map((item) => before.indexOf(item))).toEqual([-1, 3, 2, 0, 1, -1]);
  });

  it("compares a codec's dates, sets and maps by what they hold", () => {
    const make = (n: number) => ({
      same: [new Date(1), new Set([1]), new Map([[1, 2n]])],
      other: [new Date(n), new Set([n]), new Map([[1, n]])],
    });
    const { before, after } = change(make(1), make(2), superjson);
    expect(after.same).toBe(before.same);
  });

  it('shows exactly what is stored, and leaves the value before it alone', () => {
    const { mock } = useMock();
    const value = openValue<unknown>(null);
    const leaf = fc.constantFrom(0, 'a', null);
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 3 },
        leaf,
        fc.array(tie('tree'), { maxLength: 4 }),
        fc.dictionary(fc.constantFrom('a', '0', 'length', '__proto__'), tie('tree')),
      ),
    }));
    const showsStoredText = fc.property(tree, (next) => {
      const [before, textBefore] = [value(), JSON.stringify(value())];
      mock.otherTab().setItem('value', JSON.stringify(next));
      expect(JSON.stringify([before, value()])).toBe(`[${textBefore},${JSON.stringify(next)}]`);
    });
    fc.assert(showsStoredText, { seed: 12, numRuns: 500 });
  });
});

describe('An edit in place of a stored signal', () => {
  const PREFS = '{"user":{"nick":""},"size":1}';

  for (const [state, seed] of Object.entries({ stored: { value: PREFS }, initial: {} })) {
    describe(`that shows its ${state} value`, () => {
      function typeNick() {
        const { mock } = useMock(seed);
        const warn = spyOn(console, 'warn');
        const prefs = openValue(JSON.parse(PREFS));
        prefs().user.nick = 'typed';
        return { mock, warn, prefs };
      }
      const advice = jasmine.stringMatching(/^"value": value.user.nick .*ngModelChange/);

      it('is named once when an update loses it', () => {
        const { warn, prefs } = typeNick();
        prefs.update((old) => ({ ...old, size: 2 }));
        prefs().user.nick = 'again';
        prefs.update((old) => ({ ...old, size: 3 }));
        expect(warn).toHaveBeenCalledOnceWith(advice);
      });

      it("is named when another tab's change loses it", () => {
        const { mock, warn } = typeNick();
        mock.otherTab().setItem('value', PREFS.replace('1', '2'));
        expect(warn).toHaveBeenCalledOnceWith(advice);
      });

      it('is not named when it is stored, or dropped on purpose', () => {
        const { warn, prefs } = typeNick();
        prefs.update((old) => ({ ...old, user: { nick: 'typed' } }));
        prefs().user.nick = 'more';
        prefs.set(prefs());
        prefs().user.nick = 'cancelled';
        prefs.set(JSON.parse(PREFS));
        prefs.update((old) => ({ ...old, size: 2 }));
        prefs().user.nick = 'removed';
        prefs.remove();
        prefs.update((old) => ({ ...old, size: 2 }));
        expect(warn).not.toHaveBeenCalled();
      });
    });
  }
});
