import { Component, inject, InjectionToken } from '@angular/core';

export interface Widget {
  id: number;
  name: string;
}

/** What each measured app implements, with or without the library. */
export interface Widgets {
  list(): readonly Widget[];
  add(widget: Widget): void;
}

export const WIDGETS = new InjectionToken<Widgets>('WIDGETS');

@Component({
  selector: 'app-page',
  template: `
    @for (widget of widgets.list(); track widget.id) {
      <p>{{ widget.name }}</p>
    }
    <button (click)="widgets.add({ id: 1, name: 'Bolt' })">Add</button>
  `,
})
export class Page {
  protected readonly widgets = inject(WIDGETS);
}
