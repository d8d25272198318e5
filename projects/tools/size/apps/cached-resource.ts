import { HttpClient, provideHttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { cachedResource, provideLocalStorage } from 'ngx-entity-storage';
import { Page, Widget, Widgets, WIDGETS } from './page';

function widgets(): Widgets {
  const http = inject(HttpClient);
  const resource = cachedResource<Widget[]>(() => '/api/widgets');
  return {
    list: () => resource.value() ?? [],
    add: (widget) => http.post('/api/widgets', widget).subscribe(),
  };
}

bootstrapApplication(Page, {
  providers: [
    provideHttpClient(),
    provideLocalStorage(),
    { provide: WIDGETS, useFactory: widgets },
  ],
});
