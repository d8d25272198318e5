import { inject, Injectable } from '@angular/core';
import { CachedHttpService, isTempId } from 'ngx-entity-storage';
import { EMPTY, ignoreElements, merge, type Observable, switchMap } from 'rxjs';
import type { Widget } from './widget';
import { WidgetStore } from './widget-store';

@Injectable({ providedIn: 'root' })
export class WidgetApi extends CachedHttpService<Widget> {
  constructor() {
    super({
      url: '/api/widgets',
      store: inject(WidgetStore),
      tempId: 'number',
      conditional: true,
    });
  }

  /**
   * Fetches the list, then each widget. A list carries no ETags, and without its ETag a widget
   * that is edited offline would overwrite other people's changes. A larger app would fetch only
   * what it expects to be edited.
   */
  refresh(): Observable<never> {
    return this.getAll().pipe(
      switchMap((widgets) => {
        if (this.status().source !== 'network') return EMPTY;
        return merge(
          ...widgets.filter(({ id }) => !isTempId(id)).map(({ id }) => this.getById(id)),
        );
      }),
      ignoreElements(),
    );
  }
}
