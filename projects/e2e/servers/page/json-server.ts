import { Injectable } from '@angular/core';
import { CachedHttpService, LocalStorageEntityService } from 'ngx-entity-storage';
import type { Project } from '../recipes/model';

/** json-server needs no recipe. */
@Injectable({ providedIn: 'root' })
export class JsonServerApi {
  readonly projects = new CachedHttpService<Project>({
    url: '/api/projects',
    clientKey: 'clientKey',
    store: new LocalStorageEntityService({ key: 'projects' }),
  });
}
