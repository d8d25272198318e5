import { provideHttpClient } from '@angular/common/http';
import { provideBrowserGlobalErrorListeners } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { provideLocalStorage, withIndexedDb, withNamespace, withOutbox } from 'ngx-entity-storage';
import { DatabasePage } from './database-page';

const providers = [
  provideBrowserGlobalErrorListeners(),
  provideHttpClient(),
  provideLocalStorage(withIndexedDb(), withOutbox(), withNamespace('ann')),
];

void createApplication({ providers }).then(({ injector }) => {
  globalThis.db = injector.get(DatabasePage);
});
