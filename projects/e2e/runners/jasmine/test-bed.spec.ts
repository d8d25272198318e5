import { TestBed } from '@angular/core/testing';
import { isQuotaExceededError } from 'ngx-entity-storage';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';
import { WidgetStore } from '../app/widget-store';

it('spies on a write, then fills storage', () => {
  TestBed.configureTestingModule({ providers: [provideMockStorage()] });
  const mock = TestBed.inject(MockStorageController);
  const store = TestBed.inject(WidgetStore);

  store.add({ id: 1 });
  expect(mock.local.setItem).toHaveBeenCalledOnceWith('widgets', '[{"id":1}]');

  mock.fill();
  expect(() => store.add({ id: 2 })).toThrowMatching(isQuotaExceededError);

  mock.local.setItem.and.throwError('broken');
  expect(() => store.add({ id: 2 })).toThrowError(/broken/);
});
