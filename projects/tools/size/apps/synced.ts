import { provideHttpClient } from '@angular/common/http';
import { bootstrapApplication } from '@angular/platform-browser';
import {
  CachedHttpService,
  LocalStorageEntityService,
  provideLocalStorage,
  syncedResource,
} from 'ngx-entity-storage';
import { Page, Widget, Widgets, WIDGETS } from './page';

function widgets(): Widgets {
  const store = new LocalStorageEntityService<Widget>({ key: 'widgets' });
  const api = new CachedHttpService({ url: '/api/widgets', store });
  const resource = syncedResource(api);
  return { list: () => resource.value() ?? [], add: (widget) => api.add(widget).subscribe() };
}

bootstrapApplication(Page, {
  providers: [
    provideHttpClient(),
    provideLocalStorage(),
    { provide: WIDGETS, useFactory: widgets },
  ],
});
