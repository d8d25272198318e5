import { provideHttpClient } from '@angular/common/http';
import { bootstrapApplication } from '@angular/platform-browser';
import * as library from 'ngx-entity-storage';
import { Page, Widget, Widgets, WIDGETS } from './page';

// To pass the module on keeps every export in the bundle, those of later releases too.
console.log(library);

function widgets(): Widgets {
  const store = new library.LocalStorageEntityService<Widget>({ key: 'widgets' });
  const api = new library.CachedHttpService({ url: '/api/widgets', store });
  api.getAll().subscribe();
  return { list: api.entities, add: (widget) => api.add(widget).subscribe() };
}

bootstrapApplication(Page, {
  providers: [provideHttpClient(), { provide: WIDGETS, useFactory: widgets }],
});
