/* eslint-disable @angular-eslint/prefer-standalone -- The subject is an application of NgModules. */
import { Component, inject, NgModule, NgZone, provideZoneChangeDetection } from '@angular/core';
import { fakeAsync, TestBed, tick } from '@angular/core/testing';
import { createApplication } from '@angular/platform-browser';
import { LOCAL_STORAGE, provideLocalStorage, withNamespace } from 'ngx-entity-storage';
import { createFakeStorage } from 'ngx-entity-storage/fake';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';
import { bolt, ProductStore } from '../app/shop';

@Component({ standalone: false, template: '{{ count }}' })
class Basket {
  count = 0;

  constructor() {
    inject(ProductStore).entities$.subscribe((products) => (this.count = products.length));
  }
}

@NgModule({ declarations: [Basket], providers: [provideLocalStorage(withNamespace('ann'))] })
class ShopModule {
  readonly token = localStorage.getItem('token');
}

describe('An NgModule application', () => {
  const realStorage = localStorage;

  function start() {
    const mock = provideMockStorage({ globals: true, timers: false, seed: { token: 'abc' } });
    TestBed.configureTestingModule({ imports: [ShopModule], providers: [mock] });
    return TestBed.inject(MockStorageController);
  }

  it("shows another tab's write in a plain field", fakeAsync(() => {
    const mock = start();
    const fixture = TestBed.createComponent(Basket);
    fixture.autoDetectChanges();
    mock.otherTab().setItem('@nes/ns:"ann":products', JSON.stringify([bolt]));
    tick();
    expect(fixture.nativeElement.textContent).toBe('1');
  }));

  it("has the mock in the module's constructor, and the real globals after a spec that throws", () => {
    const failingSpec = fakeAsync(() => {
      start();
      throw new Error(TestBed.inject(ShopModule).token!);
    });
    expect(failingSpec).toThrowError('abc');
    TestBed.resetTestingModule();
    expect(localStorage).toBe(realStorage);
  });
});

describe('Two applications in one page', () => {
  it("hear each other's writes, each in its own zone", async () => {
    const providers = [
      provideZoneChangeDetection(),
      { provide: LOCAL_STORAGE, useValue: createFakeStorage() },
    ];
    const first = await createApplication({ providers });
    const second = await createApplication({ providers });
    const ownZone = second.injector.get(NgZone).run(() => Zone.current);
    const heard: unknown[] = [];
    second.injector.get(ProductStore).changes$.subscribe(({ origin }) => {
      heard.push(origin, Zone.current === ownZone);
    });

    first.injector.get(NgZone).run(() => first.injector.get(ProductStore).add(bolt));
    first.destroy();
    second.destroy();

    expect(heard).toEqual(['external', true]);
  });
});
