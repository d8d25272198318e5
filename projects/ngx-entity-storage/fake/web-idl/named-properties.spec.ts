import { createFakeStorage } from 'ngx-entity-storage/fake';

describe('The fake storage', () => {
  let storage;
  beforeEach(() => (storage = createFakeStorage()));

  it('keeps an empty string', () => {
    storage.setItem('a', '');

    expect(storage.getItem('a')).toBe('');
  });

  it('gives a key, not a value, by position', () => {
    storage.setItem('a', 'b');

    expect([storage.key(0), storage.key(1)]).toEqual(['a', null]);
  });

  for (const name of ['key', 'getItem', 'length', 'constructor', '__proto__']) {
    it(`has no item named ${name} until one is stored`, () => {
      expect(storage.getItem(name)).toBeNull();
    });

    it(`stores an assignment to ${name} as an item that only the methods see`, () => {
      storage[name] = 'stored';

      expect(storage[name]).not.toBe('stored');
      expect(Object.keys(storage)).toEqual([]);
      expect(Object.getOwnPropertyDescriptor(storage, name)).toBeUndefined();
      expect(delete storage[name]).toBeTrue();
      expect([storage.length, storage.key(0), storage.getItem(name)]).toEqual([1, name, 'stored']);
    });
  }

  it('keeps symbols as ordinary properties', () => {
    const symbol = Symbol();
    storage[symbol] = 1;

    expect([storage[symbol], storage.length]).toEqual([1, 0]);
    expect(Object.getOwnPropertySymbols({ ...storage })).toEqual([symbol]);
  });

  it('refuses an accessor as an item', () => {
    expect(() => Object.defineProperty(storage, 'a', { get: () => 'b' })).toThrowError(TypeError);
    expect(storage.length).toBe(0);
  });

  it('stores nothing for an object that inherits from it', () => {
    Object.create(storage).a = 'b';

    expect(storage.length).toBe(0);
  });

  it('stores a function under any other name as text', () => {
    storage.callback = Math.max;

    expect(storage.getItem('callback')).toBe(String(Math.max));
  });

  it('can be spied on without gaining an item, or touching another storage', () => {
    const other = createFakeStorage();
    const spy = spyOn(storage, 'setItem').and.callThrough();
    expect(storage.length).toBe(0);

    storage.setItem('a', '1');
    other.setItem('b', '2');

    expect(spy.calls.allArgs()).toEqual([['a', '1']]);
    expect(Object.entries(storage)).toEqual([['a', '1']]);
  });

  it('gets its method back when a replacement is deleted', () => {
    storage.getItem = () => 'replaced';
    expect(storage.getItem('a')).toBe('replaced');

    delete storage.getItem;

    expect(storage.getItem('a')).toBeNull();
  });
});
