import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideLocalStorage, withNamespace } from 'ngx-entity-storage';
import { provideMockStorage } from 'ngx-entity-storage/testing';
import { bolt, describeLayouts, nut } from './spec-support/stores';

describeLayouts('An open collection, when the namespace changes,', (open) => {
  it('keeps no row of the namespace before, whether the next is empty or not', () => {
    const user = signal('ann');
    TestBed.configureTestingModule({
      providers: [provideLocalStorage(withNamespace(user)), provideMockStorage()],
    });
    const store = open();
    store.add(bolt);

    user.set('ben');
    expect(store.entities()).toEqual([]);
    store.add(nut);

    user.set('ann');
    expect(store.entities()).toEqual([bolt]);
  });
});
