import {
  ApplicationInitStatus,
  inject,
  provideAppInitializer,
  provideEnvironmentInitializer,
} from '@angular/core';
import { QueueClient, WRITE_QUEUE } from '../http/write-queue';
import { StorageFeature } from '../storage/providers';
import { injectWindow } from '../storage/tokens';
import { Connection } from './connection';
import { Outbox } from './outbox';
import { OUTBOX_OPTIONS, OutboxOptions } from './outbox-options';
import { Queues } from './queues';
import { Triggers } from './triggers';

/**
 * Makes every `CachedHttpService` store its writes before it sends them, and deliver them in
 * order once the server can be reached. It also provides `Outbox`.
 *
 * @example
 * ```ts
 * bootstrapApplication(App, {
 *   providers: [provideHttpClient(), provideLocalStorage(withOutbox())],
 * });
 * ```
 */
export function withOutbox(options: OutboxOptions = {}): StorageFeature {
  // The server renderer queues nothing.
  const connect = <T extends object>(client: QueueClient<T>): Connection<T> | undefined =>
    injectWindow() ? new Connection(client) : undefined;
  return {
    ɵproviders: [
      Outbox,
      Queues,
      Triggers,
      { provide: OUTBOX_OPTIONS, useValue: options },
      { provide: WRITE_QUEUE, useValue: connect },
      provideEnvironmentInitializer(() => inject(Triggers)),
      provideAppInitializer(() => {
        inject(Triggers).initialized = inject(ApplicationInitStatus).donePromise;
      }),
    ],
  };
}
