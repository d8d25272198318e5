import { ApplicationRef, inject, Injectable, InjectionToken } from '@angular/core';
import {
  CachedHttpService,
  Connectivity,
  LocalStorageEntityService,
  Outbox,
  recordsLayout,
  StorageMonitor,
  storedSignal,
} from 'ngx-entity-storage';
import { firstValueFrom } from 'rxjs';
import type { Widget } from '../../demo/src/app/widget';
import { type ErrorStyle, Tokens } from './interceptors';

/** How the application is set up. A tab takes these from its query string. */
export interface HarnessOptions {
  /** `'fetch'`, or else XHR. */
  readonly backend?: string;
  /** `'off'` leaves the outbox out. */
  readonly outbox?: string;
  /** If present, each user has a namespace. */
  readonly accounts?: string;
  /** If present, ordinary interceptors send the requests there, and rewrite `errors`. */
  readonly apiOrigin?: string;
  readonly errors?: ErrorStyle;
  readonly url?: string;
  readonly timeout?: string;
}

export const OPTIONS = new InjectionToken<HarnessOptions>('OPTIONS');

@Injectable({ providedIn: 'root' })
export class Auth {
  readonly user = storedSignal('user', 'ann', { namespaced: false });
}

/**
 * The library's services, for specs to call as `app` inside `page.evaluate`. The harness is also
 * built on the first release, so it names nothing newer.
 */
@Injectable({ providedIn: 'root' })
export class Harness {
  readonly #options = inject(OPTIONS);
  readonly ref = inject(ApplicationRef);
  readonly auth = inject(Auth);
  readonly tokens = inject(Tokens);
  readonly monitor = inject(StorageMonitor);
  readonly connectivity = inject(Connectivity);
  readonly store = new LocalStorageEntityService<Widget>({ key: 'widgets', layout: recordsLayout });
  readonly api = new CachedHttpService<Widget>({
    url: this.#options.url ?? '/api/widgets',
    store: this.store,
    tempId: 'number',
    timeout: Number(this.#options.timeout ?? 10_000),
  });
  readonly settle = firstValueFrom;
  /** The messages that `errors$` has given. */
  readonly reported: string[] = [];

  constructor() {
    this.monitor.errors$.subscribe(({ message }) => this.reported.push(message));
  }

  get outbox(): Outbox {
    return this.ref.injector.get(Outbox);
  }
}

declare global {
  var app: Harness;
}
