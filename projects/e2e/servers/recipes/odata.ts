import { HttpResponse } from '@angular/common/http';
import { Injectable } from '@angular/core';
import {
  CachedHttpService,
  LocalStorageEntityService,
  SyncedResourceOptions,
} from 'ngx-entity-storage';
import type { Project, Task } from './model';

const entitySet = <T>(name: string, parent = '') =>
  new CachedHttpService<Omit<T, 'id'> & { ID: string }>({
    url: `/odata/${parent}${name}`,
    itemUrl: `/odata/${name}({id})`,
    listPath: 'value',
    etagKey: '@odata.etag',
    clientKey: 'clientKey',
    findCreated: (key) => ({ $filter: `clientKey eq '${key}'` }),
    paged: true,
    store: new LocalStorageEntityService({ key: name, idKey: 'ID' }),
  });

@Injectable({ providedIn: 'root' })
export class ODataApi {
  readonly projects = entitySet<Project>('Projects');
  readonly tasks = entitySet<Task>('Tasks', 'Projects({projectId})/');
  readonly page = (n: number) => ({ $orderby: 'name', $top: 2, $skip: 2 * (n - 1), $count: true });
  readonly total = ({ body }: HttpResponse<unknown>): number => Object(body)['@odata.count'];
  readonly sync: SyncedResourceOptions<object> = {
    next: ({ response }) => Object(response.body)['@odata.nextLink'],
    changesQuery: ({ since }) => since && { $filter: `modifiedAt ge ${since.toISOString()}` },
  };
}
