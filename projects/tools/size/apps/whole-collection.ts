import { provideHttpClient } from '@angular/common/http';
import { bootstrapApplication } from '@angular/platform-browser';
import {
  applyPushes,
  CachedHttpService,
  infiniteResource,
  listResource,
  LocalStorageEntityService,
  provideLocalStorage,
  syncedResource,
} from 'ngx-entity-storage';
import { Subject } from 'rxjs';
import { Page, Widget, Widgets, WIDGETS } from './page';

function widgets(): Widgets {
  const store = new LocalStorageEntityService<Widget>({ key: 'widgets' });
  const api = new CachedHttpService({ url: '/api/widgets', store });
  const resource = listResource(api);
  const next = ({ pageNumber }: { pageNumber: number }) => ({ page: pageNumber + 1 });
  syncedResource(api, { next, refreshEvery: 60_000 });
  infiniteResource(api, { next }).loadMore();
  applyPushes(api, new Subject()).subscribe();
  return { list: () => resource.value() ?? [], add: (widget) => api.add(widget).subscribe() };
}

bootstrapApplication(Page, {
  providers: [
    provideHttpClient(),
    provideLocalStorage(),
    { provide: WIDGETS, useFactory: widgets },
  ],
});
