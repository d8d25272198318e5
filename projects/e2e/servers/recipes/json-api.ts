import { HttpResponse } from '@angular/common/http';
import { Injectable } from '@angular/core';
import {
  CachedHttpService,
  LocalStorageEntityService,
  SyncedResourceOptions,
} from 'ngx-entity-storage';
import type { Project, Task } from './model';

const collection = <T extends object>(type: string, query = '') =>
  new CachedHttpService<T>({
    url: `/api/${type}${query}`,
    itemUrl: `/api/${type}/{id}`,
    headers: { 'Content-Type': 'application/vnd.api+json', Accept: 'application/vnd.api+json' },
    listPath: 'data',
    itemPath: 'data',
    fromRow: (row) => ({ id: Object(row).id, ...Object(row).attributes }),
    toBody: (body) => {
      const { id, relationships, ...attributes } = Object(body);
      return { data: { type, id, attributes, relationships } };
    },
    clientKey: 'key',
    findCreated: (key) => ({ 'filter[key]': key }),
    paged: true,
    store: new LocalStorageEntityService({ key: type }),
  });

@Injectable({ providedIn: 'root' })
export class JsonApi {
  readonly projects = collection<Project>('projects');
  readonly tasks = collection<Task>('tasks', '?filter[project]={projectId}');
  readonly page = (n: number) => ({ sort: 'name', 'page[limit]': 2, 'page[offset]': 2 * (n - 1) });
  readonly total = ({ body }: HttpResponse<unknown>): number => Object(body).meta.count;
  readonly sync: SyncedResourceOptions<object> = {
    next: ({ response }) => Object(response.body).links?.next,
    changesQuery: ({ since }) => since && { 'filter[updated][min]': since.toISOString() },
  };
}
