import { inject } from '@angular/core';
import { LOCAL_STORAGE, recordsLayout, StorageMonitor, storedSignal } from 'ngx-entity-storage';
import { createFakeStorage } from 'ngx-entity-storage/fake';
import { bolt, describeLayouts, nut, openStore } from '../../entities/spec-support/stores';
import { fault, startApp } from '../spec-support/apps';

/** The usual hand-made mock, which gives undefined for a missing key. */
function handMade(...lacking: string[]) {
  const items: Record<string, string> = {};
  const storage = {
    getItem: (key) => items[key],
    setItem: (key, value) => void (items[key] = value),
    removeItem: (key) => void delete items[key],
    key: (index) => Object.keys(items)[index],
    get length() {
      return Object.keys(items).length;
    },
  };
  for (const name of lacking) delete storage[name];
  return { items, storage };
}

const appOn = (storage: object) => startApp(null, [{ provide: LOCAL_STORAGE, useValue: storage }]);

describeLayouts("On an application's own mock, a store", (open) => {
  it('takes undefined for a missing key', () => {
    const { items, storage } = handMade();
    const app = appOn(storage);
    const store = open({}, app);
    expect([store.getAll(), store.getById(1)]).toEqual([[], null]);
    store.addMany([bolt, nut]);
    store.remove(bolt.id);
    expect(open({}, appOn(storage)).getAll()).toEqual([nut]);
    store.clear();
    expect([items, app.errors]).toEqual([{}, []]);
  });

  for (const method of ['getItem', 'setItem', 'removeItem']) {
    it(`names a missing ${method}`, () => {
      const store = open({}, appOn(handMade(method).storage));
      expect(() => {
        store.add(bolt);
        store.clear();
      }).toThrowError(new RegExp(`${method}.*provideMockStorage`));
    });
  }
});

describe("An application's own mock", () => {
  it('needs only three methods for an array and a value', () => {
    const { items, storage } = handMade('key', 'length');
    const app = appOn(storage);
    const count = app.run(() => storedSignal('count', 0));
    count.update((value) => value + 1);
    openStore({}, app).add(bolt);
    expect(items).toEqual({ count: '1', items: JSON.stringify([bolt]) });
  });

  for (const member of ['key', 'length']) {
    it(`is not taken for empty where keys are listed and it has no ${member}`, () => {
      const { items, storage } = handMade(member);
      items.other = '1';
      const app = appOn(storage);
      const monitor = app.run(() => inject(StorageMonitor));
      const store = openStore({ layout: recordsLayout }, app);
      expect(() => store.add(bolt)).toThrowMatching(fault('unavailable', member));
      expect(() => monitor.clearNamespace('ann')).toThrowMatching(fault('unavailable', member));
    });
  }

  it('is reported if its length is always 0, where keys are listed', async () => {
    const app = appOn({ ...handMade().storage, length: 0 });
    openStore({ layout: recordsLayout }, app).add(bolt);
    await Promise.resolve();
    expect(app.errors.map(fault('unavailable', '`length` does not count'))).toEqual([true]);
  });

  it('is left without the keys of a batch that failed', () => {
    const { items, storage } = handMade();
    const store = openStore({ layout: recordsLayout }, appOn(storage));
    const { setItem } = storage;
    storage.setItem = (key, value) => {
      if (value?.includes(nut.name)) throw new Error('Broken');
      return setItem(key, value);
    };
    expect(() => store.addMany([bolt, nut])).toThrowMatching(fault('unavailable'));
    expect(Object.keys(items)).toEqual([]);
  });
});

describe('A stubbed global storage that is replaced by memory', () => {
  function warningsFor(get: () => unknown) {
    const warn = spyOn(console, 'warn');
    const sessionStorage = createFakeStorage();
    const page = Object.assign(new EventTarget(), { sessionStorage });
    openStore({}, startApp(Object.defineProperty(page, 'localStorage', { get }))).add(bolt);
    return warn.calls.allArgs().flat();
  }
  const naming = (call: string) => [
    jasmine.stringMatching(`^"localStorage": .*${call}.*provideMockStorage`),
  ];

  it('is named with the method that it lacks', () => {
    expect(warningsFor(() => handMade('key').storage)).toEqual(naming('no key'));
  });

  it('is named with the write that threw', () => {
    const storage = createFakeStorage();
    spyOn(storage, 'setItem').and.throwError('Full');
    expect(warningsFor(() => storage)).toEqual(naming('setItem.*Full'));
  });

  it('is named with the read that it has no answer for', () => {
    const storage = createFakeStorage();
    spyOn(storage, 'getItem').withArgs('books').and.returnValue('[]');
    expect(warningsFor(() => storage)).toEqual(naming('getItem'));
  });

  it('is not suspected where the browser blocks storage', () => {
    const refuse = () => {
      throw new DOMException('Denied', 'SecurityError');
    };
    expect(warningsFor(refuse)).toEqual([]);
  });
});
