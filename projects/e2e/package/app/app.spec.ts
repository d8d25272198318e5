import { provideHttpClient } from '@angular/common/http';
import { TestBed } from '@angular/core/testing';
import { isQuotaExceededError, provideLocalStorage, withOutbox } from 'ngx-entity-storage';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';
import { App } from './app';
import { NoteStore } from './stores';

// Both Jasmine and Vitest run this file.
describe('the app on mock storage', () => {
  const note = { id: 7, name: 'Seeded' };

  beforeEach(() => {
    TestBed.configureTestingModule({
      providers: [
        provideHttpClient(),
        provideLocalStorage(withOutbox()),
        provideMockStorage(undefined, { seed: { notes: [note] } }),
      ],
    });
  });

  it('shows the seed, and writes through the spy', () => {
    const fixture = TestBed.createComponent(App);
    fixture.detectChanges();
    expect(fixture.nativeElement.querySelector('.note').textContent).toBe('Seeded');

    fixture.nativeElement.querySelector('button').click();

    expect(TestBed.inject(MockStorageController).local.setItem).toHaveBeenCalledWith(
      'notes',
      JSON.stringify([note, { id: 1, name: 'Order bolts' }]),
    );
  });

  it('keeps the old list when storage is full', () => {
    const store = TestBed.inject(NoteStore);
    TestBed.inject(MockStorageController).fill();

    let thrown: unknown;
    try {
      store.add({ id: 8, name: 'Too much' });
    } catch (error) {
      thrown = error;
    }

    expect(isQuotaExceededError(thrown)).toBe(true);
    expect(store.getAll()).toEqual([note]);
  });
});
