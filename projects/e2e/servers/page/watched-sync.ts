import { inject } from '@angular/core';
import {
  type NextPage,
  StorageMonitor,
  syncedResource,
  type SyncedResourceOptions,
} from 'ngx-entity-storage';
import type { Api, Row } from './tracker';

export type Feed = 'recipe' | 'delta link' | 'sync token';

export type WatchedSync = ReturnType<typeof watchSync>;

/** A sync, with the names that its pages brought and the faults that were reported. */
export function watchSync(api: Api, options: SyncedResourceOptions<Row>) {
  const brought: string[] = [];
  const reported: string[] = [];
  inject(StorageMonitor).errors$.subscribe(({ message }) => reported.push(message));
  const next: NextPage<Row> = (page) => {
    brought.push(...page.rows.map(({ name }) => `${name}`));
    return options.next?.(page);
  };
  return { list: syncedResource(api, { ...options, next }), brought, reported };
}
