import { provideHttpClient, withFetch } from '@angular/common/http';
import { inject, provideBrowserGlobalErrorListeners } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { provideLocalStorage, withNamespace, withOutbox } from 'ngx-entity-storage';
import { Auth, Harness } from './harness';

const options = new URLSearchParams(location.search);

void createApplication({
  providers: [
    provideBrowserGlobalErrorListeners(),
    options.get('backend') === 'fetch' ? provideHttpClient(withFetch()) : provideHttpClient(),
    options.has('accounts')
      ? provideLocalStorage(
          withOutbox(),
          withNamespace(() => inject(Auth).user()),
        )
      : provideLocalStorage(withOutbox()),
  ],
}).then(({ injector }) => (globalThis.app = injector.get(Harness)));
