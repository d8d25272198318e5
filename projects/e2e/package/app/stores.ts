import { inject, Injectable } from '@angular/core';
import { CachedHttpService, LocalStorageEntityService, recordsLayout } from 'ngx-entity-storage';

export interface Item {
  id: number;
  name: string;
}

@Injectable({ providedIn: 'root' })
export class NoteStore extends LocalStorageEntityService<Item> {
  constructor() {
    super({ key: 'notes' });
  }
}

@Injectable({ providedIn: 'root' })
export class WidgetStore extends LocalStorageEntityService<Item> {
  constructor() {
    super({ key: 'widgets', layout: recordsLayout });
  }
}

@Injectable({ providedIn: 'root' })
export class WidgetApi extends CachedHttpService<Item> {
  constructor() {
    super({ url: '/api/widgets', store: inject(WidgetStore) });
  }
}
