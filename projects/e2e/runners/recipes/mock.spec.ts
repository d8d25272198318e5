// Specs to copy, which docs/testing.md links to. They run under Jasmine and under Vitest.
import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { inject, Injectable } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  CachedHttpService,
  IndexedDbEntityService,
  LocalStorageEntityService,
  Outbox,
  provideLocalStorage,
  StorageMonitor,
  withIndexedDb,
  withOutbox,
} from 'ngx-entity-storage';
import { FakeStorageArea, installFakeStorage } from 'ngx-entity-storage/fake';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';
import { firstValueFrom } from 'rxjs';

interface Widget {
  id: number;
  name: string;
}

@Injectable({ providedIn: 'root' })
class WidgetStore extends LocalStorageEntityService<Widget> {
  constructor() {
    super({ key: 'widgets' });
  }
}

const bolt = { id: 1, name: 'Bolt' };
const nut = { id: 2, name: 'Nut' };

it('reads from a full storage', () => {
  TestBed.configureTestingModule({
    providers: [provideMockStorage({ scenario: 'full', seed: { widgets: [bolt] } })],
  });

  expect(TestBed.inject(WidgetStore).getAll()).toEqual([bolt]);
});

it('works, but keeps nothing, when storage is blocked', () => {
  TestBed.configureTestingModule({
    providers: [provideMockStorage({ scenario: 'blocked' })],
  });

  TestBed.inject(WidgetStore).add(bolt);

  expect(TestBed.inject(StorageMonitor).persistent()).toBe(false);
  expect(TestBed.inject(MockStorageController).snapshot()).toEqual({});
});

it('follows another tab', () => {
  TestBed.configureTestingModule({ providers: [provideMockStorage()] });
  const changes: unknown[] = [];
  TestBed.inject(WidgetStore).changes$.subscribe((change) => changes.push(change));

  TestBed.inject(MockStorageController)
    .otherTab()
    .setItem('widgets', JSON.stringify([nut]));

  expect(changes).toEqual([{ added: [nut], updated: [], removed: [], origin: 'external' }]);
});

it('keeps the old list when IndexedDB is full', async () => {
  TestBed.configureTestingModule({
    providers: [provideLocalStorage(withIndexedDb()), provideMockStorage()],
  });
  const store = TestBed.runInInjectionContext(
    () => new IndexedDbEntityService<Widget>({ key: 'widgets' }),
  );
  await store.add(bolt);

  TestBed.inject(MockStorageController).fill();
  const code = await store.add(nut).catch((error) => error.code);

  expect(code).toBe('quota');
  expect(store.getAll()).toEqual([bolt]);
});

it('is the global storage too', () => {
  TestBed.configureTestingModule({ providers: [provideMockStorage({ globals: true })] });
  const mock = TestBed.inject(MockStorageController);

  localStorage.setItem('token', 'abc');

  expect(mock.snapshot()).toEqual({ token: 'abc' });
});

@Injectable({ providedIn: 'root' })
class WidgetApi extends CachedHttpService<Widget> {
  constructor() {
    super({ url: '/api/widgets', store: inject(WidgetStore) });
  }
}

it('serves the cache with no network', async () => {
  TestBed.configureTestingModule({
    providers: [
      provideHttpClient(),
      provideHttpClientTesting(),
      provideMockStorage({ seed: { widgets: [bolt] } }),
    ],
  });
  const api = TestBed.inject(WidgetApi);

  const widgets = firstValueFrom(api.getAll());
  TestBed.inject(HttpTestingController).expectOne('/api/widgets').error(new ProgressEvent('error'));

  expect(await widgets).toEqual([bolt]);
  expect(api.status().source).toBe('cache');
});

it('keeps a write queued with no network', async () => {
  TestBed.configureTestingModule({
    providers: [
      provideHttpClient(),
      provideHttpClientTesting(),
      provideLocalStorage(withOutbox()),
      provideMockStorage(),
    ],
  });

  const saved = firstValueFrom(TestBed.inject(WidgetApi).add(bolt));
  await new Promise((resolve) => setTimeout(resolve));
  TestBed.inject(HttpTestingController).expectOne('/api/widgets').error(new ProgressEvent('error'));

  expect(await saved).toEqual(bolt);
  expect(TestBed.inject(Outbox).pending().length).toBe(1);
});

it('hears another tab, in Node too', () => {
  const area = new FakeStorageArea({ quotaBytes: 1024, seed: { theme: 'dark' } });
  const restore = installFakeStorage({ area });
  const heard: unknown[] = [];
  addEventListener('storage', (event) => heard.push(event.newValue), { once: true });

  area.openTab().setItem('theme', 'light');
  restore();

  expect(heard).toEqual(['light']);
});
