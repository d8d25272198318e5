import { Injectable } from '@angular/core';
import { CachedHttpService, IndexedDbEntityService } from 'ngx-entity-storage';
import type { Part } from './part';

export const PARTS_URL = '/api/parts';

@Injectable({ providedIn: 'root' })
export class PartApi extends CachedHttpService<Part> {
  constructor() {
    super({
      url: PARTS_URL,
      store: new IndexedDbEntityService<Part>({ key: 'demo.parts' }),
      listPath: 'parts',
      coalesce: true,
    });
  }
}
