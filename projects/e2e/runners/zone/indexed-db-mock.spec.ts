import { Component, inject, Injectable, NgZone } from '@angular/core';
import {
  fakeAsync,
  flush,
  flushMicrotasks,
  TestBed,
  tick,
  waitForAsync,
} from '@angular/core/testing';
import { IndexedDbEntityService, provideLocalStorage, withIndexedDb } from 'ngx-entity-storage';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';
import { bolt, HOUR, Product } from '../app/shop';

@Injectable({ providedIn: 'root' })
class Catalog extends IndexedDbEntityService<Product> {
  constructor() {
    super({ key: 'products', ttl: HOUR, moveFromLocalStorage: true });
  }
}

@Component({ template: '{{ catalog.status() }} {{ catalog.entities().length }}' })
class CatalogPage {
  readonly catalog = inject(Catalog);
}

function open(options = {}) {
  TestBed.configureTestingModule({
    providers: [
      provideLocalStorage(withIndexedDb()),
      provideMockStorage({ timers: false, ...options }),
    ],
  });
  return TestBed.inject(Catalog);
}

describe('An IndexedDB store on the mock', () => {
  it('opens on a seed and renders in fakeAsync, with no real database', fakeAsync(() => {
    const openDatabase = spyOn(indexedDB, 'open');
    open({ seed: { products: [bolt] } });
    const fixture = TestBed.createComponent(CatalogPage);
    fixture.autoDetectChanges();
    expect(fixture.nativeElement.textContent).toBe('opening 0');
    tick();
    expect(fixture.nativeElement.textContent).toBe('ready 1');
    expect(openDatabase).not.toHaveBeenCalled();
  }));

  for (const [name, wrap] of Object.entries({ fakeAsync, waitForAsync })) {
    describe(`that beforeEach fills in ${name}`, () => {
      beforeEach(wrap(() => void open().add(bolt)));

      it('takes more writes in fakeAsync', fakeAsync(() => {
        const catalog = TestBed.inject(Catalog);
        void catalog.update(bolt.id, { name: 'Nut' });
        flushMicrotasks();
        expect(catalog.getAll()).toEqual([{ id: 1, name: 'Nut' }]);
      }));

      it('takes more writes with await', async () => {
        await TestBed.inject(Catalog).add({ id: 2, name: 'Nut' });
        expect(TestBed.inject(Catalog).getAll()).toHaveSize(2);
      });
    });
  }

  describe('that a plain beforeEach has injected', () => {
    beforeEach(() => void open());

    it('is written in fakeAsync', fakeAsync(() => {
      void TestBed.inject(Catalog).add(bolt);
      flush();
      expect(TestBed.inject(Catalog).getAll()).toEqual([bolt]);
    }));
  });

  it('rejects on full storage', fakeAsync(() => {
    const catalog = open();
    const onError = jasmine.createSpy();
    TestBed.inject(MockStorageController).fill();
    catalog.add(bolt).catch(onError);
    flush();
    expect(onError).toHaveBeenCalledOnceWith(jasmine.objectContaining({ code: 'quota' }));
  }));

  it("tells a subscriber of a write inside Angular's zone", fakeAsync(() => {
    const catalog = open();
    const inZone: boolean[] = [];
    catalog.changes$.subscribe(() => inZone.push(NgZone.isInAngularZone()));
    TestBed.inject(NgZone).run(() =>
      catalog.add(bolt).then(() => inZone.push(NgZone.isInAngularZone())),
    );
    flush();
    expect(inZone).toEqual([true, true]);
  }));

  it('expires at tick(), with timers', fakeAsync(() => {
    const catalog = open({ timers: true });
    void catalog.add(bolt);
    tick(HOUR - 1);
    expect(catalog.entities()).toEqual([bolt]);
    tick(1);
    expect(catalog.entities()).toEqual([]);
  }));
});
