import { Injectable } from '@angular/core';
import { CachedHttpService, LocalStorageEntityService } from 'ngx-entity-storage';

export interface Stock {
  id: string;
  site: number;
  part: number;
  quantity: number;
}

@Injectable({ providedIn: 'root' })
export class StockApi extends CachedHttpService<Stock> {
  constructor() {
    super({
      url: '/api/stock',
      fromRow: (row) => {
        const stock = row as Omit<Stock, 'id'>;
        return { ...stock, id: `${stock.site}_${stock.part}` };
      },
      toBody: (body) => {
        const { id, ...fields } = body as Partial<Stock>;
        return fields;
      },
      store: new LocalStorageEntityService({ key: 'stock' }),
    });
  }
}
