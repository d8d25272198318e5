import { provideHttpClient } from '@angular/common/http';
import { bootstrapApplication } from '@angular/platform-browser';
import {
  CachedHttpService,
  Connectivity,
  isQuotaExceededError,
  isStorageAvailable,
  isTempId,
  LOCAL_STORAGE,
  LocalStorageEntityService,
  Outbox,
  provideLocalStorage,
  recordsLayout,
  SESSION_STORAGE,
  StorageError,
  StorageMonitor,
  storedSignal,
  withNamespace,
  withOutbox,
} from 'ngx-entity-storage';
import { Page, Widget, Widgets, WIDGETS } from './page';

function widgets(): Widgets {
  const store = new LocalStorageEntityService<Widget>({ key: 'widgets', layout: recordsLayout });
  const api = new CachedHttpService({ url: '/api/widgets', store });
  api.getAll().subscribe();
  // To be passed on is enough to keep an export in the bundle.
  console.log(Connectivity, Outbox, StorageError, StorageMonitor, LOCAL_STORAGE, SESSION_STORAGE);
  console.log(isQuotaExceededError, isStorageAvailable, isTempId, storedSignal);
  return { list: api.entities, add: (widget) => api.add(widget).subscribe() };
}

bootstrapApplication(Page, {
  providers: [
    provideHttpClient(),
    provideLocalStorage(withNamespace('user'), withOutbox()),
    { provide: WIDGETS, useFactory: widgets },
  ],
});
