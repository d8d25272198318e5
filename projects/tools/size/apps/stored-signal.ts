import { bootstrapApplication } from '@angular/platform-browser';
import { storedSignal } from 'ngx-entity-storage';
import { Page, Widget, Widgets, WIDGETS } from './page';

function widgets(): Widgets {
  const list = storedSignal<Widget[]>('widgets', []);
  return { list, add: (widget) => list.update((all) => [...all, widget]) };
}

bootstrapApplication(Page, { providers: [{ provide: WIDGETS, useFactory: widgets }] });
