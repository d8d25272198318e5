import { signal } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { Page, Widget, Widgets, WIDGETS } from './page';

function widgets(): Widgets {
  const list = signal<Widget[]>([]);
  return { list, add: (widget) => list.update((all) => [...all, widget]) };
}

bootstrapApplication(Page, { providers: [{ provide: WIDGETS, useFactory: widgets }] });
