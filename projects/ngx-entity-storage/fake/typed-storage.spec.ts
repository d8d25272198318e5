import { createFakeStorage, storageEntries, typedStorage } from 'ngx-entity-storage/fake';

interface Stored {
  token: string;
  user: { id: number; name: string };
}

describe('typedStorage', () => {
  it('gives back what was set, even a string that looks like a number', () => {
    const stored = typedStorage<Stored>(createFakeStorage());
    stored.set('token', '123');
    stored.set('user', { id: 1, name: 'Ada' });

    expect([stored.get('token'), stored.get('user')?.name]).toEqual(['123', 'Ada']);
    stored.remove('token');
    expect(stored.get('token')).toBeNull();
  });

  it('reads a string that was stored without quotes', () => {
    const storage = createFakeStorage({ seed: { token: 'abc' } });

    expect(typedStorage<Stored>(storage).get('token')).toBe('abc');
  });

  it('refuses a wrong key or value when compiled, and undefined when run', () => {
    const stored = typedStorage<Stored>(createFakeStorage());
    // @ts-expect-error: no such key
    stored.get('tokn');
    // @ts-expect-error: `name` is missing
    stored.set('user', { id: 1 });

    // @ts-expect-error: not a string
    expect(() => stored.set('token', undefined)).toThrowError(/"token" cannot be written as JSON/);
  });
});

describe('storageEntries', () => {
  it('gives names and JSON, for checked keys and values', () => {
    // @ts-expect-error: no such key
    storageEntries<Stored>({ usr: { id: 1, name: 'Ada' } });
    // @ts-expect-error: `name` is missing
    storageEntries<Stored>({ user: { id: 1 } });

    expect(storageEntries<Stored>({ token: 'abc', user: undefined })).toEqual([
      { name: 'token', value: '"abc"' },
    ]);
  });
});
