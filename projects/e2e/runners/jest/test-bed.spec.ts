import { TestBed } from '@angular/core/testing';
import { setupZonelessTestEnv } from 'jest-preset-angular/setup-env/zoneless';
import { FakeStorageArea, installFakeStorage } from 'ngx-entity-storage/fake';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';
import { WidgetStore } from '../app/widget-store';

setupZonelessTestEnv();

it('spies on a write, then fills storage', () => {
  TestBed.configureTestingModule({ providers: [provideMockStorage()] });
  const mock = TestBed.inject(MockStorageController);
  const store = TestBed.inject(WidgetStore);

  store.add({ id: 1 });
  expect(mock.local.setItem).toHaveBeenCalledWith('widgets', '[{"id":1}]');

  mock.fill();
  expect(() => store.add({ id: 2 })).toThrow(/storage is full/);
});

it('goes on storing after jest.resetAllMocks()', () => {
  TestBed.configureTestingModule({ providers: [provideMockStorage()] });
  const mock = TestBed.inject(MockStorageController);
  const store = TestBed.inject(WidgetStore);
  store.add({ id: 1 });
  jest.mocked(mock.local.setItem).mockImplementation(() => undefined);

  jest.resetAllMocks();
  store.add({ id: 2 });

  expect(mock.local.setItem).toHaveBeenCalledTimes(1);
  expect(mock.snapshot()).toEqual({ widgets: '[{"id":1},{"id":2}]' });
});

it("stands in for jsdom's storage, then puts it back", () => {
  const before = Object.getOwnPropertyDescriptor(window, 'localStorage');
  const area = new FakeStorageArea();
  const restore = installFakeStorage({ area });
  const setItem = jest.spyOn(localStorage, 'setItem');
  const listener = jest.fn();
  window.addEventListener('storage', listener);

  localStorage.setItem('a', '1');
  sessionStorage.setItem('b', '2');
  area.openTab().removeItem('a');
  restore();

  expect(setItem.mock.calls).toEqual([['a', '1']]);
  expect(listener.mock.calls.map(([event]) => event.oldValue)).toEqual(['1']);
  expect(Object.getOwnPropertyDescriptor(window, 'localStorage')).toEqual(before);
});
