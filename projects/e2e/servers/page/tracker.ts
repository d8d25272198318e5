import { HttpResponse } from '@angular/common/http';
import { inject, Injectable, InjectionToken, Injector, runInInjectionContext } from '@angular/core';
import * as library from 'ngx-entity-storage';
import { firstValueFrom } from 'rxjs';
import { StockApi } from '../recipes/composite-keys';

/** A project or a task, on any of the servers. */
export interface Row {
  id?: library.EntityId;
  ID?: library.EntityId;
  name?: string;
  notes?: string;
  title?: string;
}

/** What the recipes have in common. */
export interface TrackerApi {
  readonly projects: library.CachedHttpService<Row>;
  readonly tasks: library.CachedHttpService<Row>;
  page(number: number): library.QueryParams;
  /** FastAPI tells none. */
  total?(response: HttpResponse<unknown>): number;
}

export const TRACKER_API = new InjectionToken<TrackerApi>('TRACKER_API');

/** One server's recipe and the library, for specs to call as `tracker` inside `page.evaluate`. */
@Injectable({ providedIn: 'root' })
export class Tracker {
  readonly injector = inject(Injector);
  readonly library = library;
  readonly settle = firstValueFrom;

  get api(): TrackerApi {
    return this.injector.get(TRACKER_API);
  }

  get stock(): StockApi {
    return this.injector.get(StockApi);
  }

  get outbox(): library.Outbox {
    return this.injector.get(library.Outbox);
  }

  /** A service that is told nothing but a URL, as on a first try. */
  undescribed(url: string): library.CachedHttpService<Row> {
    return runInInjectionContext(this.injector, () => {
      const store = new library.LocalStorageEntityService<Row>({ key: 'undescribed' });
      return new library.CachedHttpService({ url, store });
    });
  }
}

declare global {
  var tracker: Tracker;
}
