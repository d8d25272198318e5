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
