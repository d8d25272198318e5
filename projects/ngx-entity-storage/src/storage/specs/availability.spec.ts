import { inject, PLATFORM_ID } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  isStorageAvailable,
  LOCAL_STORAGE,
  provideLocalStorage,
  SESSION_STORAGE,
  storedSignal,
  StorageMonitor,
} from 'ngx-entity-storage';
import { createFakeStorage } from 'ngx-entity-storage/fake';
import { bolt, describeLayouts } from '../../entities/spec-support/stores';
import { App, fault, startApp } from '../spec-support/apps';

const persistent = (app: App) => app.run(() => inject(StorageMonitor).persistent());

function refuse(): never {
  throw new DOMException('Denied', 'SecurityError');
}

function windowWith(get: () => unknown) {
  return Object.defineProperties(new EventTarget(), {
    localStorage: { get },
    sessionStorage: { get },
  });
}

const UNUSABLE: Record<string, () => unknown> = {
  'throws in its getter': refuse,
  'is missing': () => undefined,
  'is null': () => null,
  'lacks its methods': () => ({}),
  'throws when read': () => Object.assign(createFakeStorage(), { getItem: refuse }),
  'is empty and refuses a write': () => createFakeStorage({ quotaBytes: 0 }),
};

describe('The storage tokens', () => {
  it("give the window's own storage, with or without providers, and leave no trace", () => {
    const before = [{ ...localStorage }, { ...sessionStorage }];
    expect(TestBed.inject(LOCAL_STORAGE)).toBe(localStorage);
    expect(TestBed.inject(SESSION_STORAGE)).toBe(sessionStorage);
    expect(TestBed.inject(StorageMonitor).persistent()).toBeTrue();
    const app = startApp(window, [provideLocalStorage()]);
    expect(app.run(() => inject(LOCAL_STORAGE))).toBe(localStorage);
    app.close();
    expect([{ ...localStorage }, { ...sessionStorage }]).toEqual(before);
  });

  it('give each application on the server its own memory, and no global storage', () => {
    const listen = spyOn(window, 'addEventListener');
    const [first, second] = [1, 2].map(() =>
      startApp(window, [{ provide: PLATFORM_ID, useValue: 'server' }]),
    );
    for (const storage of [LOCAL_STORAGE, SESSION_STORAGE]) {
      const open = (app: App) => app.run(() => storedSignal('user', 'nobody', { storage }));
      open(first).set('ann');
      expect([open(first)(), open(second)()]).toEqual(['ann', 'nobody']);
    }
    expect([localStorage.getItem('user'), sessionStorage.getItem('user')]).toEqual([null, null]);
    expect(persistent(first)).toBeFalse();
    expect(listen).not.toHaveBeenCalled();
  });
});

describe('isStorageAvailable', () => {
  it('is true of both storages in a browser', () => {
    expect([isStorageAvailable(), isStorageAvailable('sessionStorage')]).toEqual([true, true]);
  });

  for (const [how, get] of Object.entries(UNUSABLE)) {
    it(`is false of a storage that ${how}`, () => {
      spyOnProperty(window, 'sessionStorage').and.callFake(get as never);
      expect([isStorageAvailable(), isStorageAvailable('sessionStorage')]).toEqual([true, false]);
    });
  }

  it('is true of a storage that is merely full', () => {
    const full = createFakeStorage({ quotaBytes: 4, seed: { a: 'b' } });
    spyOnProperty(window, 'localStorage').and.returnValue(full);
    expect(isStorageAvailable()).toBeTrue();
  });
});

describeLayouts('An application', (open) => {
  for (const [how, get] of Object.entries(UNUSABLE)) {
    it(`runs on memory if storage ${how}`, () => {
      const app = startApp(windowWith(get));
      open({}, app).add(bolt);
      expect(open({}, app).getAll()).toEqual([bolt]);
      expect(open({ storage: SESSION_STORAGE }, app).getAll()).toEqual([]);
      expect(persistent(app)).toBeFalse();
    });
  }

  it('stays on storage that is full from the start', () => {
    const full = createFakeStorage({ quotaBytes: 0, seed: { items: [bolt] } });
    const app = startApp(windowWith(() => full));
    expect(open({}, app).getAll()).toEqual([bolt]);
    expect(persistent(app)).toBeTrue();
  });

  it('shows what it last knew while storage fails, and its writes throw', async () => {
    const storage = createFakeStorage();
    const app = startApp(windowWith(() => storage));
    const store = open({}, app);
    store.add(bolt);
    const getItem = spyOn(storage, 'getItem').and.callFake(refuse);
    expect([store.getAll(), store.getById(1), open({}, app).getAll()]).toEqual([[bolt], bolt, []]);
    expect(() => store.remove(1)).toThrowMatching(fault('unavailable', 'Denied'));
    expect(app.errors.length && app.errors.every(fault('unavailable'))).toBeTrue();
    getItem.and.callThrough();
    store.remove(1);
    expect(store.getAll()).toEqual([]);
  });

  it("works on an application's own implementation of Storage", () => {
    const items = new Map<string, string>();
    const own = {
      get length() {
        return items.size;
      },
      key: (index) => [...items.keys()][index] ?? null,
      getItem: (key) => items.get(key) ?? null,
      setItem: (key, value) => items.set(key, value),
      removeItem: (key) => items.delete(key),
    };
    const app = startApp(null, [{ provide: LOCAL_STORAGE, useValue: own }]);
    const five = [1, 2, 3, 4, 5].map((id) => ({ id }));
    open({}, app).addMany(five);
    expect(open({}, app).getAll()).toEqual(five);
  });
});
