import { provideHttpClient } from '@angular/common/http';
import { bootstrapApplication } from '@angular/platform-browser';
import {
  CachedHttpService,
  LocalStorageEntityService,
  provideLocalStorage,
  withOutbox,
  withReadBack,
} from 'ngx-entity-storage';
import { Page, Widget, Widgets, WIDGETS } from './page';

function widgets(): Widgets {
  const store = new LocalStorageEntityService<Widget>({ key: 'widgets' });
  const api = new CachedHttpService({ url: '/api/widgets', store });
  api.getAll().subscribe();
  return { list: api.entities, add: (widget) => api.add(widget).subscribe() };
}

bootstrapApplication(Page, {
  providers: [
    provideHttpClient(),
    provideLocalStorage(withOutbox(), withReadBack()),
    { provide: WIDGETS, useFactory: widgets },
  ],
});
