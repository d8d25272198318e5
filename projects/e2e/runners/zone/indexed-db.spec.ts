import { Component, inject, Injectable, NgZone, provideZoneChangeDetection } from '@angular/core';
import { fakeAsync, flush, flushMicrotasks, TestBed, tick } from '@angular/core/testing';
import { IndexedDbEntityService, provideLocalStorage, withIndexedDb } from 'ngx-entity-storage';
import { provideMockStorage } from 'ngx-entity-storage/testing';

const HOUR = 3_600_000;

@Injectable({ providedIn: 'root' })
class Parts extends IndexedDbEntityService<{ id: number }> {
  constructor() {
    super({ key: 'parts', ttl: HOUR });
  }
}

@Component({ template: '{{ parts.status() }} {{ parts.entities().length }}' })
class PartsPage {
  readonly parts = inject(Parts);
}

describe('An IndexedDB store with zone.js', () => {
  it('needs only microtasks on the mock, and starts no timer with timers: false', fakeAsync(() => {
    TestBed.configureTestingModule({ providers: [provideMockStorage({ timers: false })] });
    const parts = TestBed.inject(Parts);
    let isStored = false;
    void parts.add({ id: 1 }).then(() => (isStored = true));
    flushMicrotasks();
    expect([isStored, parts.entities()]).toEqual([true, [{ id: 1 }]]);
    expect(flush()).toBe(0);
    tick(HOUR);
    expect(parts.getAll()).toEqual([]);
  }));

  it('is shown by a template, and leaves it at tick()', fakeAsync(() => {
    TestBed.configureTestingModule({ providers: [provideMockStorage()] });
    const fixture = TestBed.createComponent(PartsPage);
    fixture.autoDetectChanges();
    void fixture.componentInstance.parts.add({ id: 1 });
    tick(HOUR - 1);
    expect(fixture.nativeElement.textContent).toBe('ready 1');
    tick(1);
    expect(fixture.nativeElement.textContent).toBe('ready 0');
  }));

  it('calls back inside the zone on real IndexedDB, and leaves the zone stable', async () => {
    TestBed.configureTestingModule({
      providers: [provideZoneChangeDetection(), provideLocalStorage(withIndexedDb())],
    });
    const [parts, zone] = [TestBed.inject(Parts), TestBed.inject(NgZone)];
    await parts.clear();
    const inZone: boolean[] = [];
    const noteZone = () => void inZone.push(NgZone.isInAngularZone());
    parts.changes$.subscribe(noteZone);
    await zone.run(() => parts.add({ id: 1 }).then(noteZone));
    expect([inZone, zone.hasPendingMacrotasks]).toEqual([[true, true], false]);
    await parts.clear();
  });
});
