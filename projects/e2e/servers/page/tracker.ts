import { HttpResponse } from '@angular/common/http';
import { inject, Injectable, InjectionToken, Injector, runInInjectionContext } from '@angular/core';
import * as library from 'ngx-entity-storage';
import { firstValueFrom } from 'rxjs';
import { byDeltaLink, bySyncToken } from '../recipes/change-feeds';
import { StockApi } from '../recipes/composite-keys';
import { followEvents } from '../recipes/server-events';
import { type Feed, type WatchedSync, watchSync } from './watched-sync';

/** A project or a task, on any of the servers. */
export interface Row {
  id?: library.EntityId;
  ID?: library.EntityId;
  name?: string;
  notes?: string;
  title?: string;
}

export type Api = library.CachedHttpService<Row>;

/** What the recipes have in common. */
export interface TrackerApi {
  readonly projects: Api;
  readonly tasks: Api;
  readonly sync: library.SyncedResourceOptions<Row>;
  page(number: number): library.QueryParams;
  /** FastAPI tells none. */
  total?(response: HttpResponse<unknown>): number;
}

export type ServiceOptions = Omit<library.CachedHttpOptions<Row>, 'store'>;

const DELTA = { url: '/api/delta', listPath: 'value' };
const TOKEN = { url: '/api/sync', listPath: 'items' };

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
  undescribed(url: string): Api {
    return this.projectsWith({ url }, 'undescribed');
  }

  /** A service with other options than the recipe's, and a store of its own. */
  projectsWith(options: ServiceOptions, key = JSON.stringify(options)): Api {
    return runInInjectionContext(this.injector, () => {
      const store = new library.LocalStorageEntityService<Row>({ key });
      return new library.CachedHttpService({ ...options, store });
    });
  }

  discardAll(): void {
    const { outbox } = this;
    for (const { id } of [...outbox.pending(), ...outbox.failed()]) outbox.discard(id);
  }

  sync(feed: Feed, options: library.SyncedResourceOptions<Row>): WatchedSync {
    const feeds = {
      recipe: () => [this.api.projects, this.api.sync] as const,
      'delta link': () => [this.projectsWith(DELTA), byDeltaLink] as const,
      'sync token': () => [this.projectsWith(TOKEN), bySyncToken] as const,
    };
    const [api, recipe] = feeds[feed]();
    return runInInjectionContext(this.injector, () => watchSync(api, { ...recipe, ...options }));
  }

  followEvents(url: string): void {
    followEvents(this.api.projects, url).subscribe();
  }
}

declare global {
  var tracker: Tracker;
}
