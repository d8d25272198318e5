import { HttpClient, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { Component, inject } from '@angular/core';
import { fakeAsync, flush, TestBed } from '@angular/core/testing';
import { MockBuilder, MockRender, ngMocks } from 'ng-mocks';
import {
  cachedResource,
  IndexedDbEntityService,
  listResource,
  Outbox,
  provideLocalStorage,
  StorageMonitor,
  withIndexedDb,
  withNamespace,
  withOutbox,
} from 'ngx-entity-storage';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';
import { bolt, CountPage, Product, ProductApi, ProductStore, ThemePage } from '../app/shop';

@Component({ template: '{{ list.value()?.length }} {{ motto.value() }}' })
class ListPage {
  readonly list = listResource(inject(ProductApi));
  readonly motto = cachedResource<string>(() => '/motto');
}

@Component({ template: '{{ catalog.entities().length }}' })
class CatalogPage {
  readonly catalog = new IndexedDbEntityService<Product>({ key: 'products' });
}

const httpProviders = () => [provideHttpClient(), provideHttpClientTesting()];

describe('With MockBuilder', () => {
  it('a page with a stored signal renders, stores and follows another tab', async () => {
    await MockBuilder(ThemePage).provide(provideMockStorage({ seed: { theme: '"dark"' } }));
    const fixture = MockRender(ThemePage);
    const mock = ngMocks.get(MockStorageController);
    expect(ngMocks.formatText(fixture)).toBe('dark');

    fixture.point.componentInstance.theme.set('blue');
    expect(mock.snapshot()).toEqual({ theme: '"blue"' });

    mock.otherTab().setItem('theme', '"red"');
    fixture.detectChanges();
    expect(ngMocks.formatText(fixture)).toBe('red');
  });

  it('a store that is kept works', async () => {
    await MockBuilder(CountPage).keep(ProductStore).provide(provideMockStorage());
    const fixture = MockRender(CountPage);
    ngMocks.get(ProductStore).add(bolt);
    fixture.detectChanges();
    expect(ngMocks.formatText(fixture)).toBe('1');
  });

  it('a store is the subject, in a namespace', async () => {
    await MockBuilder(ProductStore)
      .provide(provideLocalStorage(withNamespace('ann')))
      .provide(provideMockStorage());
    const store = TestBed.inject(ProductStore);
    store.add(bolt);
    expect(store.getAll()).toEqual([bolt]);
    TestBed.inject(StorageMonitor).clearNamespace('ann');
    expect(store.entities()).toEqual([]);
  });

  it('a service with the outbox is the subject', fakeAsync(() => {
    void MockBuilder(ProductApi)
      .keep(ProductStore)
      .keep(HttpClient)
      .provide([...httpProviders(), provideLocalStorage(withOutbox())])
      .provide(provideMockStorage({ timers: false }))
      .then();
    flush();
    TestBed.inject(ProductApi).add(bolt).subscribe();
    flush();
    TestBed.inject(HttpTestingController).expectOne('/api/products').flush(bolt);
    flush();
    expect(TestBed.inject(Outbox).pending()).toEqual([]);
    expect(TestBed.inject(ProductStore).getAll()).toEqual([bolt]);
  }));

  it('a page with resources renders', async () => {
    await MockBuilder(ListPage)
      .keep(ProductApi)
      .keep(ProductStore)
      .keep(HttpClient)
      .provide([...httpProviders(), provideMockStorage()]);
    const fixture = MockRender(ListPage);
    const http = TestBed.inject(HttpTestingController);
    http.expectOne('/api/products').flush([bolt]);
    http.expectOne('/motto').flush('Hold fast');
    await fixture.whenStable();
    fixture.detectChanges();
    expect(ngMocks.formatText(fixture)).toBe('1 Hold fast');
  });

  it('a page with an IndexedDB store renders', async () => {
    await MockBuilder(CatalogPage)
      .provide(provideLocalStorage(withIndexedDb()))
      .provide(provideMockStorage());
    const fixture = MockRender(CatalogPage);
    await fixture.point.componentInstance.catalog.add(bolt);
    fixture.detectChanges();
    expect(ngMocks.formatText(fixture)).toBe('1');
  });

  it('globals: true replaces the globals', async () => {
    await MockBuilder(ThemePage).provide(provideMockStorage({ globals: true }));
    MockRender(ThemePage);
    expect(localStorage).toBe(ngMocks.get(MockStorageController).local);
  });
});
