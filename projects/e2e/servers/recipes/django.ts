import { HttpResponse } from '@angular/common/http';
import { Injectable } from '@angular/core';
import {
  CachedHttpService,
  LocalStorageEntityService,
  SyncedResourceOptions,
} from 'ngx-entity-storage';
import type { Project, Task } from './model';

const collection = <T extends object>(name: string, query = '') =>
  new CachedHttpService<T>({
    url: `/api/${name}/${query}`,
    itemUrl: `/api/${name}/{id}/`,
    listPath: 'results',
    clientKey: 'client_key',
    paged: true,
    store: new LocalStorageEntityService({ key: name }),
  });

@Injectable({ providedIn: 'root' })
export class DjangoApi {
  readonly projects = collection<Project>('projects');
  readonly tasks = collection<Task>('tasks', '?project={projectId}');
  readonly page = (page: number) => ({ page });
  readonly total = ({ body }: HttpResponse<unknown>) => (body as { count: number }).count;
  readonly sync: SyncedResourceOptions<object> = {
    next: ({ response }) => Object(response.body).next,
    changesQuery: ({ since }) => since && { updated_at__gte: since.toISOString() },
  };
}
