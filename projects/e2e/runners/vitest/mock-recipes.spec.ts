import { TestBed } from '@angular/core/testing';
import { storedSignal } from 'ngx-entity-storage';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';
import { onTestFinished } from 'vitest';
import { WidgetStore } from '../app/widget-store';

const nut = { id: 2 };

it('reads what the spy returns', () => {
  TestBed.configureTestingModule({ providers: [provideMockStorage()] });
  const { local } = TestBed.inject(MockStorageController);
  vi.mocked(local.getItem).mockReturnValue(JSON.stringify([nut]));

  expect(TestBed.inject(WidgetStore).getAll()).toEqual([nut]);
});

it('forgets a code after a minute', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  TestBed.configureTestingModule({ providers: [provideMockStorage()] });
  const code = TestBed.runInInjectionContext(() => storedSignal('code', '', { ttl: 60_000 }));

  code.set('1234');
  expect(code()).toBe('1234');
  vi.advanceTimersByTime(60_000);

  expect(code()).toBe('');
});
