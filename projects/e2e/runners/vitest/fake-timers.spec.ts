import { TestBed } from '@angular/core/testing';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';
import { bolt, HOUR, ProductStore } from '../app/shop';

function fill(timers: boolean) {
  TestBed.configureTestingModule({ providers: [provideMockStorage({ timers })] });
  const store = TestBed.inject(ProductStore);
  store.add(bolt);
  return { store, mock: TestBed.inject(MockStorageController) };
}

describe("On Vitest's fake timers", () => {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void vi.useRealTimers());

  it('data expires on time', () => {
    const { store, mock } = fill(true);
    vi.advanceTimersByTime(HOUR - 1);
    expect(store.entities()).toEqual([bolt]);
    vi.advanceTimersByTime(1);
    expect([mock.snapshot(), store.entities()]).toEqual([{}, []]);
  });

  it('timers: false leaves none to run, and a read notices the new date', () => {
    const { store } = fill(false);
    vi.runAllTimers();
    expect(store.getAll()).toEqual([bolt]);
    vi.setSystemTime(Date.now() + HOUR);
    expect(store.getAll()).toEqual([]);
  });
});
