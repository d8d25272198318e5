import { FakeStorageArea, installFakeStorage } from 'ngx-entity-storage/fake';

describe('installFakeStorage, in a browser', () => {
  let restore: () => void;
  afterEach(() => restore?.());

  it('stands in for both storages, then puts back exactly what was there', () => {
    const descriptors = () =>
      ['localStorage', 'sessionStorage', 'Storage', 'addEventListener'].map((name) =>
        Object.getOwnPropertyDescriptor(window, name),
      );
    const before = descriptors();
    const real = localStorage;

    restore = installFakeStorage({ seed: { seeded: 1 } });
    expect([localStorage.getItem('seeded'), sessionStorage.length]).toEqual(['1', 0]);
    expect(localStorage).toBeInstanceOf(Storage);
    restore();

    expect(descriptors()).toEqual(before);
    expect(real.getItem('seeded')).toBeNull();
  });

  it("sends another tab's writes to the window until it is undone", () => {
    const area = new FakeStorageArea();
    const keys: unknown[] = [];
    restore = installFakeStorage({ area });
    const fake = localStorage;
    const listener = (event) => event.storageArea === fake && keys.push(event.key);
    addEventListener('storage', listener);

    area.openTab().setItem('during', '');
    restore();
    area.openTab().setItem('after', '');
    removeEventListener('storage', listener);

    expect(keys).toEqual(['during']);
  });

  it('refuses a seed that an area would ignore', () => {
    const options = { area: new FakeStorageArea(), seed: {} };

    expect(() => (restore = installFakeStorage(options))).toThrowError(/new FakeStorageArea/);
  });
});
