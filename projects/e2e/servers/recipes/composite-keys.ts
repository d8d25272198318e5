import { Injectable } from '@angular/core';
import { CachedHttpService, LocalStorageEntityService } from 'ngx-entity-storage';

export interface Stock {
  id: string;
  site: number;
  part: number;
  quantity: number;
}

/**
 * An entity has one id, so the key's parts are joined as the server's URLs do: `/api/stock/2_7`. Give
 * a new row its id yourself: `add({ id: '2_8', site: 2, part: 8, quantity: 30 })`.
 */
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
