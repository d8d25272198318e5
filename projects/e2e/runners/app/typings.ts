// Compiled with `skipLibCheck: false` and the types of no test framework.
import 'ngx-entity-storage/fake/auto';
import { storageEntries } from 'ngx-entity-storage/fake';
import type { MockStorage } from 'ngx-entity-storage/testing';

export function useTypings(storage: MockStorage): Storage {
  storage.setItem('a', 'b');
  // @ts-expect-error: the value is missing
  storage.setItem('a');
  // @ts-expect-error: there is no Jasmine here
  void storage.setItem.and;
  // @ts-expect-error: no such key
  storageEntries<{ user: { id: number } }>({ usr: { id: 1 } });
  // @ts-expect-error: `id` is missing
  storageEntries<{ user: { id: number } }>({ user: {} });
  return storage;
}
