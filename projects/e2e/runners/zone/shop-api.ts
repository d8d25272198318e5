import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { provideLocalStorage, StorageFeature } from 'ngx-entity-storage';
import { MockStorageOptions, provideMockStorage } from 'ngx-entity-storage/testing';

export const URL = '/api/products';

export const http = () => TestBed.inject(HttpTestingController);

/** Sets the TestBed up as the docs do. Timers are off unless the options say otherwise. */
export function configure(features: StorageFeature[] = [], options: MockStorageOptions = {}) {
  TestBed.configureTestingModule({
    providers: [
      provideHttpClient(),
      provideHttpClientTesting(),
      provideLocalStorage(...features),
      provideMockStorage({ timers: false, ...options }),
    ],
  });
}

export function failWithNoNetwork(url = URL) {
  http().expectOne(url).error(new ProgressEvent('error'));
}
