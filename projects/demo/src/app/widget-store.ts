import { Injectable } from '@angular/core';
import { LocalStorageEntityService, recordsLayout } from 'ngx-entity-storage';
import { isWidget, type Widget } from './widget';

/** The widgets as the server last gave them. */
@Injectable({ providedIn: 'root' })
export class WidgetStore extends LocalStorageEntityService<Widget> {
  constructor() {
    super({ key: 'demo.widgets', layout: recordsLayout, schema: isWidget });
  }
}
