import { HttpResponse } from '@angular/common/http';
import { Injectable } from '@angular/core';
import {
  CachedHttpService,
  LocalStorageEntityService,
  SyncedResourceOptions,
} from 'ngx-entity-storage';
import type { Project, Task } from './model';

const collection = <T extends object>(name: string, parent = '') =>
  new CachedHttpService<T>({
    url: `${parent}/${name}`,
    itemUrl: `/${name}/{id}`,
    headers: { Accept: 'application/json' },
    versionKey: 'lock_version',
    clientKey: 'client_key',
    paged: true,
    store: new LocalStorageEntityService({ key: name }),
  });

@Injectable({ providedIn: 'root' })
export class RailsApi {
  readonly projects = collection<Project>('projects');
  readonly tasks = collection<Task>('tasks', '/projects/{projectId}');
  readonly page = (page: number) => ({ page });
  readonly total = ({ headers }: HttpResponse<unknown>) => Number(headers.get('X-Total-Count'));
  readonly sync: SyncedResourceOptions<Project> = {
    next: ({ rows }) => (rows.length ? { after: rows[rows.length - 1].id } : null),
    changesQuery: ({ since }) => since && { since: since.toISOString() },
  };
}
