import { bootstrapApplication } from '@angular/platform-browser';
import { IndexedDbEntityService, provideLocalStorage, withIndexedDb } from 'ngx-entity-storage';
import { Page, Widget, Widgets, WIDGETS } from './page';

function widgets(): Widgets {
  const store = new IndexedDbEntityService<Widget>({ key: 'widgets' });
  return { list: store.entities, add: (widget) => void store.add(widget) };
}

bootstrapApplication(Page, {
  providers: [provideLocalStorage(withIndexedDb()), { provide: WIDGETS, useFactory: widgets }],
});
