import { Injectable } from '@angular/core';
import { LocalStorageEntityService } from 'ngx-entity-storage';

@Injectable({ providedIn: 'root' })
export class WidgetStore extends LocalStorageEntityService<{ id: number }> {
  constructor() {
    super({ key: 'widgets' });
  }
}
