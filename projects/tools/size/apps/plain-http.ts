import { HttpClient, provideHttpClient } from '@angular/common/http';
import { inject, signal } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { Page, Widget, Widgets, WIDGETS } from './page';

function widgets(): Widgets {
  const http = inject(HttpClient);
  const list = signal<Widget[]>([]);
  http.get<Widget[]>('/api/widgets').subscribe(list.set);
  return { list, add: (widget) => http.post('/api/widgets', widget).subscribe() };
}

bootstrapApplication(Page, {
  providers: [provideHttpClient(), { provide: WIDGETS, useFactory: widgets }],
});
