import { isQuotaExceededError } from 'ngx-entity-storage';
import { createFakeStorage, FakeStorageArea } from 'ngx-entity-storage/fake';

describe('FakeStorageArea', () => {
  let area: FakeStorageArea;
  let tab: Storage;
  beforeEach(() => {
    area = new FakeStorageArea({ quotaBytes: 20, seed: { a: 'bc' } });
    tab = area.openTab();
  });

  function listeningTab(onEvent) {
    const target = new EventTarget();
    target.addEventListener('storage', onEvent);
    return area.openTab(target);
  }

  it('seeds strings as they are, and the rest as JSON', () => {
    const seed = { a: 'x', b: [1], c: null, ['__proto__']: 0 };

    expect(JSON.stringify(new FakeStorageArea({ seed }).snapshot())).toBe(
      '{"a":"x","b":"[1]","c":"null","__proto__":"0"}',
    );
  });

  it('counts two bytes to each unit of keys and values', () => {
    tab.setItem('😀', 'é');
    expect(area.usedBytes).toBe(12);
    tab.removeItem('a');
    expect(area.usedBytes).toBe(6);
    tab.clear();
    expect(area.usedBytes).toBe(0);
  });

  it('lets items over a lowered quota stay and shrink, but not grow', () => {
    area.setQuota(0);
    tab.setItem('a', 'de');
    tab.setItem('a', 'f');

    expect(() => tab.setItem('a', 'gh')).toThrowMatching(isQuotaExceededError);
    expect(area.snapshot()).toEqual({ a: 'f' });
  });

  it('has, when filled, only the room that is freed', () => {
    area.fill();
    expect(() => tab.setItem('b', '')).toThrowMatching(isQuotaExceededError);

    tab.removeItem('a');
    tab.setItem('b', 'cd');

    expect(() => tab.setItem('b', 'cde')).toThrowMatching(isQuotaExceededError);
  });

  it('stays full until every fill is undone, in any order', () => {
    const [first, second] = [area.fill(), area.fill()];
    first();
    expect(() => tab.setItem('b', '')).toThrowMatching(isQuotaExceededError);

    second();

    expect(() => tab.setItem('b', '')).not.toThrow();
  });

  it('resets to its seed and quota without an event', () => {
    const listener = jasmine.createSpy();
    tab.clear();
    area.setQuota(0);
    area.fill();
    area.onChange(listener);

    area.reset();

    expect([area.snapshot(), area.usedBytes]).toEqual([{ a: 'bc' }, 6]);
    expect(listener).not.toHaveBeenCalled();
    expect(() => tab.setItem('b', '123456')).not.toThrow();
  });

  it('sends events to the other tabs only, each with its own storage', () => {
    const areas: Storage[] = [];
    const writer = listeningTab((event) => areas.push(event.storageArea));
    const reader = listeningTab((event) => areas.push(event.storageArea));

    writer.setItem('a', '');

    expect(areas.map((storage) => storage === reader)).toEqual([true]);
  });

  it('keeps events in order when a listener writes', () => {
    const keys: string[] = [];
    const echo = listeningTab(() => echo.setItem('2', ''));
    listeningTab((event) => keys.push(event.key));

    tab.setItem('1', '');

    expect(keys).toEqual(['1', '2']);
  });

  it('reports changes until it is told to stop', () => {
    const listener = jasmine.createSpy();
    const stop = area.onChange(listener);
    tab.removeItem('a');
    stop();
    tab.setItem('a', '');

    expect(listener).toHaveBeenCalledOnceWith({ key: 'a', oldValue: 'bc', newValue: null });
  });

  it("throws a listener's error once the others have heard", () => {
    const listener = jasmine.createSpy();
    area.onChange(jasmine.createSpy().and.throwError('failed assertion'));
    area.onChange(listener);

    expect(() => tab.clear()).toThrowError('failed assertion');
    expect(listener).toHaveBeenCalledTimes(1);
  });

  for (const quota of [-1, NaN, '5MB', '1024', null, {}, 5n] as number[]) {
    it(`refuses the quota ${quota} (${typeof quota}), and says what to pass`, () => {
      expect(() => createFakeStorage({ quotaBytes: quota })).toThrowError(/Pass a number such as/);
      expect(() => area.setQuota(quota)).toThrowError(/Pass a number such as/);
    });
  }

  it('names the mistake in other bad input', () => {
    expect(() => createFakeStorage(1024 as never)).toThrowError(/\{ quotaBytes: 1024 \}/);
    expect(() => createFakeStorage({ seed: new Map() as never })).toThrowError(/plain object/);
    expect(() => createFakeStorage({ seed: { a: undefined } })).toThrowError(/"a".*undefined/);
    expect(() => createFakeStorage({ seed: { b: 1n } })).toThrowError(/"b".*BigInt/);
    expect(() => area.openTab({} as never)).toThrowError(/EventTarget/);
    expect(() => area.onChange(null as never)).toThrowError(/function/);
  });
});
