import { isQuotaExceededError } from 'ngx-entity-storage';
import { createFakeStorage, FakeStorageArea, fillStorage } from 'ngx-entity-storage/fake';

describe('fillStorage', () => {
  afterEach(() => localStorage.clear());

  it('fills the real localStorage to the last character, and undoes that', () => {
    localStorage.clear();
    localStorage.setItem('kept', 'a');

    // The type that Playwright's `page.evaluate` asks for.
    const pageFunction: (argument: void) => () => void = fillStorage;
    const undo = pageFunction();
    expect(() => localStorage.setItem('kept', 'ab')).toThrowMatching(isQuotaExceededError);
    undo();

    expect({ ...localStorage }).toEqual({ kept: 'a' } as never);
  });

  it('leaves no gap and keeps every item, however little room is left', () => {
    for (let room = 0; room < 20; room++) {
      const seed = { '~': 'a', '': 'b' };
      const area = new FakeStorageArea({ seed, quotaBytes: 6 + 2 * room });

      const undo = fillStorage(area.openTab());
      expect(area.usedBytes).toBe(6 + 2 * room);
      undo();

      expect(area.snapshot()).toEqual(seed);
    }
  });

  it('takes fewer than 50 writes', () => {
    const storage = createFakeStorage();
    const setItem = spyOn(storage, 'setItem').and.callThrough();

    fillStorage(storage);

    expect(setItem.calls.count()).toBeLessThan(50);
  });

  it('gives up cleanly on a storage without a quota', () => {
    const storage = createFakeStorage({ quotaBytes: Infinity });

    expect(() => fillStorage(storage)).toThrowError(/no quota/);
    expect(storage.length).toBe(0);
  });

  it('does not take another fault for a full storage', () => {
    const storage = createFakeStorage();
    spyOn(storage, 'setItem').and.throwError('denied');

    expect(() => fillStorage(storage)).toThrowError('denied');
  });
});
