import { TestBed } from '@angular/core/testing';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';
import { WidgetStore } from '../app/widget-store';

it('spies on a write, follows another tab, then fills storage', () => {
  TestBed.configureTestingModule({ providers: [provideMockStorage()] });
  const mock = TestBed.inject(MockStorageController);
  const store = TestBed.inject(WidgetStore);

  store.add({ id: 1 });
  expect(mock.local.setItem).toHaveBeenCalledExactlyOnceWith('widgets', '[{"id":1}]');

  const onChange = vi.fn();
  store.changes$.subscribe(onChange);
  mock.otherTab().clear();
  expect(onChange).toHaveBeenCalledWith(expect.objectContaining({ origin: 'external' }));

  mock.fill();
  expect(() => store.add({ id: 2 })).toThrow(/storage is full/);

  vi.mocked(mock.local.getItem).mockReturnValue('[{"id":3}]');
  expect(store.getAll()).toEqual([{ id: 3 }]);
});

it('goes on storing after vi.resetAllMocks()', () => {
  TestBed.configureTestingModule({ providers: [provideMockStorage()] });
  const mock = TestBed.inject(MockStorageController);
  vi.mocked(mock.local.setItem).mockImplementation(() => undefined);

  vi.resetAllMocks();
  TestBed.inject(WidgetStore).add({ id: 1 });

  expect(mock.snapshot()).toEqual({ widgets: '[{"id":1}]' });
});

describe('globals: true', () => {
  const real = Object.getOwnPropertyDescriptor(globalThis, 'localStorage');

  it.fails('is in force in a spec that throws', () => {
    TestBed.configureTestingModule({ providers: [provideMockStorage({ globals: true })] });
    const { local } = TestBed.inject(MockStorageController);
    if (localStorage === local) throw new Error('This spec is meant to fail.');
  });

  it('is over in the next', () => {
    expect(Object.getOwnPropertyDescriptor(globalThis, 'localStorage')).toEqual(real);
  });
});
