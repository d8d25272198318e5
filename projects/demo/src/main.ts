import { provideHttpClient, withFetch } from '@angular/common/http';
import { provideBrowserGlobalErrorListeners } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideLocalStorage, withIndexedDb, withOutbox, withReadBack } from 'ngx-entity-storage';
import { App } from './app/app';

bootstrapApplication(App, {
  providers: [
    provideBrowserGlobalErrorListeners(),
    provideHttpClient(withFetch()),
    provideLocalStorage(withOutbox(), withReadBack(), withIndexedDb()),
  ],
}).catch((error: unknown) => {
  // There is no app to show the error in.
  document.body.textContent = `The demo could not start: ${error}`;
});
