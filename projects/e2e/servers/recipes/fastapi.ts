import { Injectable } from '@angular/core';
import { CachedHttpService, LocalStorageEntityService } from 'ngx-entity-storage';
import type { Project, Task } from './model';

const collection = <T extends object>(name: string, parent = '') =>
  new CachedHttpService<T>({
    url: `/api/${parent}${name}`,
    paged: true,
    store: new LocalStorageEntityService({ key: name }),
  });

@Injectable({ providedIn: 'root' })
export class FastApi {
  readonly projects = collection<Project>('projects');
  readonly tasks = collection<Task>('tasks', 'projects/{projectId}/');
  readonly page = (n: number) => ({ skip: 2 * (n - 1) });
}
