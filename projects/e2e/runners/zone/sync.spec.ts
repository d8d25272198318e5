import { Component } from '@angular/core';
import { fakeAsync, flush, TestBed } from '@angular/core/testing';
import {
  applyPushes,
  CachedHttpService,
  IndexedDbEntityService,
  LocalStorageEntityService,
  syncedResource,
  withIndexedDb,
} from 'ngx-entity-storage';
import { Subject } from 'rxjs';
import { configure, http, URL } from './shop-api';

interface Row {
  id: number;
}

for (const Store of [LocalStorageEntityService, IndexedDbEntityService]) {
  @Component({
    template: '{{ rows.status() }} {{ rows.loadedCount() }} {{ rows.value()?.length }}',
  })
  class SyncedPage {
    readonly api = new CachedHttpService<Row>({ url: URL, store: new Store<Row>({ key: 'rows' }) });
    readonly rows = syncedResource(this.api, {
      next: ({ rows, rowCount }) => (rows.length === 2 ? { offset: rowCount } : null),
    });
  }

  it(`In fakeAsync, a sync and a push reach the page through a ${Store.name}`, fakeAsync(() => {
    configure([withIndexedDb()]);
    const fixture = TestBed.createComponent(SyncedPage);
    fixture.detectChanges();
    const text = () => {
      flush();
      fixture.detectChanges();
      return fixture.nativeElement.textContent.trim();
    };
    expect(text()).toBe('loading 0');
    http()
      .expectOne(URL)
      .flush([{ id: 1 }, { id: 2 }]);
    expect(text()).toBe('loading 2');
    http()
      .expectOne(`${URL}?offset=2`)
      .flush([{ id: 3 }]);
    expect(text()).toBe('resolved 3 3');

    const pushes = new Subject<{ removedIds: number[] }>();
    applyPushes(fixture.componentInstance.api, pushes).subscribe();
    pushes.next({ removedIds: [1] });
    expect(text()).toBe('resolved 3 2');
    http().verify();
  }));
}
