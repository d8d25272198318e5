import { HttpClient, provideHttpClient, withInterceptors } from '@angular/common/http';
import { inject, signal } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { offlineReadsInterceptor, provideLocalStorage } from 'ngx-entity-storage';
import { Page, Widget, Widgets, WIDGETS } from './page';

function widgets(): Widgets {
  const http = inject(HttpClient);
  const list = signal<Widget[]>([]);
  http.get<Widget[]>('/api/widgets').subscribe(list.set);
  return { list, add: (widget) => http.post('/api/widgets', widget).subscribe() };
}

bootstrapApplication(Page, {
  providers: [
    provideHttpClient(
      withInterceptors([offlineReadsInterceptor({ match: ({ url }) => url.includes('/api/') })]),
    ),
    provideLocalStorage(),
    { provide: WIDGETS, useFactory: widgets },
  ],
});
