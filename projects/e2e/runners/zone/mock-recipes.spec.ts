import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { inject, Injectable } from '@angular/core';
import { fakeAsync, flush, TestBed } from '@angular/core/testing';
import { CachedHttpService, Outbox, provideLocalStorage, withOutbox } from 'ngx-entity-storage';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';
import { WidgetStore } from '../app/widget-store';

const bolt = { id: 1 };

@Injectable({ providedIn: 'root' })
class WidgetApi extends CachedHttpService<{ id: number }> {
  constructor() {
    super({ url: '/api/widgets', store: inject(WidgetStore) });
  }
}

it('reports a storage that is broken', () => {
  TestBed.configureTestingModule({ providers: [provideMockStorage()] });
  TestBed.inject(MockStorageController).local.setItem.and.throwError('broken');

  expect(() => TestBed.inject(WidgetStore).add(bolt)).toThrowError(/broken/);
});

it('keeps a write queued, in fakeAsync', fakeAsync(() => {
  TestBed.configureTestingModule({
    providers: [
      provideHttpClient(),
      provideHttpClientTesting(),
      provideLocalStorage(withOutbox()),
      provideMockStorage({ timers: false }),
    ],
  });
  const http = TestBed.inject(HttpTestingController);

  TestBed.inject(WidgetApi).add(bolt).subscribe();
  flush();
  http.expectOne('/api/widgets').error(new ProgressEvent('error'));
  flush();

  expect(TestBed.inject(Outbox).pending().length).toBe(1);
  http.verify();
}));
