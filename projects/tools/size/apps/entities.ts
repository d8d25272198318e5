import { bootstrapApplication } from '@angular/platform-browser';
import { LocalStorageEntityService, provideLocalStorage } from 'ngx-entity-storage';
import { Page, Widget, Widgets, WIDGETS } from './page';

function widgets(): Widgets {
  const store = new LocalStorageEntityService<Widget>({ key: 'widgets' });
  return { list: store.entities, add: (widget) => store.add(widget) };
}

bootstrapApplication(Page, {
  providers: [provideLocalStorage(), { provide: WIDGETS, useFactory: widgets }],
});
