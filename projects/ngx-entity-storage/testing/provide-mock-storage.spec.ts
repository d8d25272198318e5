import { TestBed } from '@angular/core/testing';
import {
  isQuotaExceededError,
  LOCAL_STORAGE,
  LocalStorageEntityService,
  provideLocalStorage,
  SESSION_STORAGE,
  StorageMonitor,
} from 'ngx-entity-storage';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';

function start(...providers) {
  TestBed.resetTestingModule().configureTestingModule({ providers });
  return TestBed.inject(MockStorageController);
}

const openStore = () =>
  TestBed.runInInjectionContext(
    () => new LocalStorageEntityService<{ id: number }>({ key: 'widgets' }),
  );

describe('provideMockStorage', () => {
  it('wins before and after provideLocalStorage(), and leaves real storage alone', () => {
    const realWrites = spyOn(Storage.prototype, 'setItem');
    const providers = [provideMockStorage(), provideLocalStorage()];
    for (const ordered of [providers, [...providers].reverse()]) {
      const mock = start(ordered);

      openStore().add({ id: 1 });

      expect(TestBed.inject(LOCAL_STORAGE)).toBe(mock.local);
      expect(TestBed.inject(SESSION_STORAGE)).toBe(mock.session);
      expect(mock.local.setItem).toHaveBeenCalledOnceWith('widgets', '[{"id":1}]');
      expect(mock.session.setItem).not.toHaveBeenCalled();
    }
    expect(realWrites).not.toHaveBeenCalled();
  });

  it('is new for each TestBed, even from one providers array', () => {
    const providers = provideMockStorage(undefined, { seed: { a: 1 } });
    start(providers).local.clear();

    const mock = start(providers);

    expect(mock.snapshot()).toEqual({ a: '1' });
    expect(mock.local.clear).not.toHaveBeenCalled();
  });

  it("has the browsers' quota by default", () => {
    const mock = start(provideMockStorage());
    mock.local.setItem('a', 'x'.repeat(5_242_879));

    expect(mock.usedBytes).toBe(10_485_760);
    expect(() => mock.local.setItem('b', '')).toThrowMatching(isQuotaExceededError);
  });

  it('has spies that can be told what to do, and are not items', () => {
    const { local } = start(provideMockStorage());
    local.setItem.and.throwError('broken');
    local.getItem.withArgs('a').and.returnValue('stubbed');

    expect(() => local.setItem('a', '')).toThrowError('broken');
    expect(local.getItem('a')).toBe('stubbed');
    expect([local.length, Object.keys({ ...local })]).toEqual([0, []]);
  });

  it('takes spies from a factory', () => {
    const spy = jasmine.createSpy().and.callFake((method) => () => `spied ${method('a')}`);

    const mock = start(provideMockStorage(undefined, { seed: { a: 1 }, spy }));

    expect(mock.local.getItem('a')).toBe('spied 1');
  });

  const fullSetups = {
    "the scenario 'full'": provideMockStorage(undefined, { scenario: 'full' }),
    'a quota of 0': provideMockStorage(0),
  };
  for (const [name, providers] of Object.entries(fullSetups)) {
    it(`throws on writes with ${name} and no seed, instead of falling back`, () => {
      const mock = start(providers);

      expect(() => openStore().add({ id: 1 })).toThrow(jasmine.objectContaining({ code: 'quota' }));
      expect(TestBed.inject(StorageMonitor).persistent()).toBeTrue();
      expect(mock.snapshot()).toEqual({});
    });
  }

  it("seeds before it fills in the scenario 'full'", () => {
    start(provideMockStorage(undefined, { scenario: 'full', seed: { widgets: [{ id: 1 }] } }));
    const store = openStore();

    expect(() => store.add({ id: 2 })).toThrowMatching(isQuotaExceededError);
    expect(store.getAll()).toEqual([{ id: 1 }]);
  });

  it("puts the library on memory in the scenario 'blocked'", () => {
    const seed = { widgets: [{ id: 1 }] };
    const mock = start(provideMockStorage(undefined, { scenario: 'blocked', seed }));
    const store = openStore();

    store.add({ id: 2 });

    expect(store.getAll()).toEqual([{ id: 2 }]);
    expect(TestBed.inject(StorageMonitor).persistent()).toBeFalse();
    expect(mock.local.setItem).toHaveBeenCalledTimes(1);
    expect(mock.snapshot()).toEqual({ widgets: '[{"id":1}]' });
  });

  it('takes its options alone, or after the quota', () => {
    const options = { seed: { a: 'b' }, timers: false };
    const forms = [
      provideMockStorage({ ...options, quotaBytes: 6 }),
      provideMockStorage(6, options),
      provideMockStorage(undefined, { ...options, quotaBytes: 6 }),
    ];
    for (const providers of forms) {
      const mock = start(providers);
      expect(mock.snapshot()).toEqual({ a: 'b' });

      mock.local.setItem('a', 'bc');

      expect(() => mock.local.setItem('a', 'bcd')).toThrowMatching(isQuotaExceededError);
    }
  });

  it('refuses options that it would misread', () => {
    const provide = provideMockStorage as (...args: unknown[]) => unknown;
    expect(() => provide({ widgets: [] })).toThrowError(/"widgets".*seed/);
    expect(() => provide({}, { seed: {} })).toThrowError(/one object/);
    expect(() => provide({ quotaBytes: -1 })).toThrowError(/Pass a number/);
    expect(() => provide({ timers: 'false' })).toThrowError(/`timers` must be true or false/);
    expect(() => provide(1, { globals: 1 })).toThrowError(/`globals` must be true or false/);
    for (const quota of [null, [], '1024']) {
      expect(() => provide(quota)).toThrowError(/Pass a number/);
    }
  });

  it('refuses bad arguments at once, and says what to pass', () => {
    expect(() => provideMockStorage(-1)).toThrowError(/Pass a number/);
    expect(() => provideMockStorage(1, { scenario: 'ful' as never })).toThrowError(/'full'/);
    expect(() => provideMockStorage(1, { spy: {} as never })).toThrowError(/must be a function/);
    expect(() => start(provideMockStorage(1, { spy: () => 1 as never }))).toThrowError(/return a/);
  });
});
