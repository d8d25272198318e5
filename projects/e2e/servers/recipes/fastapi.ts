import { Injectable } from '@angular/core';
import {
  CachedHttpService,
  LocalStorageEntityService,
  SyncedResourceOptions,
} from 'ngx-entity-storage';
import type { Project, Task } from './model';

const collection = <T extends object>(name: string, parent = '') =>
  new CachedHttpService<T>({
    url: `/api/${parent}${name}`,
    clientKey: 'client_key',
    paged: true,
    store: new LocalStorageEntityService({ key: name }),
  });

@Injectable({ providedIn: 'root' })
export class FastApi {
  readonly projects = collection<Project>('projects');
  readonly tasks = collection<Task>('tasks', 'projects/{projectId}/');
  readonly page = (n: number) => ({ skip: 2 * (n - 1) });
  readonly sync: SyncedResourceOptions<object> = {
    next: ({ rows, rowCount }) => (rows.length ? { skip: rowCount } : null),
    changesQuery: ({ since }) => since && { updated_after: since.toISOString() },
  };
}
