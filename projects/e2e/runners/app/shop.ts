import { Component, inject, Injectable } from '@angular/core';
import { CachedHttpService, LocalStorageEntityService, storedSignal } from 'ngx-entity-storage';

export interface Product {
  id: number;
  name: string;
}

export const HOUR = 3_600_000;
export const bolt: Product = { id: 1, name: 'Bolt' };

@Injectable({ providedIn: 'root' })
export class ProductStore extends LocalStorageEntityService<Product> {
  constructor() {
    super({ key: 'products', ttl: HOUR });
  }
}

@Injectable({ providedIn: 'root' })
export class ProductApi extends CachedHttpService<Product> {
  constructor() {
    super({ url: '/api/products', store: inject(ProductStore) });
  }
}

@Component({ selector: 'app-theme', template: '{{ theme() }}' })
export class ThemePage {
  readonly theme = storedSignal('theme', 'light');
}

@Component({ selector: 'app-count', template: '{{ store.entities().length }}' })
export class CountPage {
  readonly store = inject(ProductStore);
}
