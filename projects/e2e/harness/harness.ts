import { ApplicationRef, inject, Injectable } from '@angular/core';
import {
  CachedHttpService,
  Connectivity,
  LocalStorageEntityService,
  Outbox,
  recordsLayout,
  storedSignal,
} from 'ngx-entity-storage';
import { firstValueFrom } from 'rxjs';
import type { Widget } from '../../demo/src/app/widget';

@Injectable({ providedIn: 'root' })
export class Auth {
  readonly user = storedSignal('user', 'ann', { namespaced: false });
}

/** The library's services, for specs to call as `app` inside `page.evaluate`. */
@Injectable({ providedIn: 'root' })
export class Harness {
  readonly ref = inject(ApplicationRef);
  readonly auth = inject(Auth);
  readonly outbox = inject(Outbox);
  readonly connectivity = inject(Connectivity);
  readonly store = new LocalStorageEntityService<Widget>({ key: 'widgets', layout: recordsLayout });
  readonly api = new CachedHttpService<Widget>({
    url: '/api/widgets',
    store: this.store,
    tempId: 'number',
    timeout: Number(new URLSearchParams(location.search).get('timeout') ?? 10_000),
  });
  readonly settle = firstValueFrom;
}

declare global {
  var app: Harness;
}
