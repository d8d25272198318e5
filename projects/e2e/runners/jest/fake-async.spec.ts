// First, since Angular looks for zone.js when it is imported.
import { setupZoneTestEnv } from 'jest-preset-angular/setup-env/zone';
import { fakeAsync, flushMicrotasks, TestBed } from '@angular/core/testing';
import { IndexedDbEntityService } from 'ngx-entity-storage';
import { provideMockStorage } from 'ngx-entity-storage/testing';

setupZoneTestEnv();

// zone.js cannot see a native `await`, so this needs the preset to compile the library's away.
it('drives the IndexedDB store in fakeAsync', fakeAsync(() => {
  TestBed.configureTestingModule({ providers: [provideMockStorage()] });
  const store = TestBed.runInInjectionContext(() => new IndexedDbEntityService({ key: 'parts' }));
  void store.add({ id: 1 });
  flushMicrotasks();
  expect([store.status(), store.getAll()]).toEqual(['ready', [{ id: 1 }]]);
}));
