import { provideHttpClient } from '@angular/common/http';
import { provideClientHydration } from '@angular/platform-browser';
import { provideLocalStorage, withOutbox } from 'ngx-entity-storage';

export const providers = [
  provideClientHydration(),
  provideHttpClient(),
  provideLocalStorage(withOutbox()),
];
