import { inject, Injectable } from '@angular/core';
import { CachedHttpService } from 'ngx-entity-storage';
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
      coalesce: true,
    });
  }
}
