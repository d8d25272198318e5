import { TestBed } from '@angular/core/testing';
import { storedSignal, StoredSignalOptions } from 'ngx-entity-storage';

/** A stored signal in the TestBed. */
export function openValue<T>(initial: T, options?: StoredSignalOptions<T>, key = 'value') {
  return TestBed.runInInjectionContext(() => storedSignal(key, initial, options));
}
