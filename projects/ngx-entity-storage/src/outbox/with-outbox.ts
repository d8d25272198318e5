import {
  ApplicationInitStatus,
  inject,
  provideAppInitializer,
  provideEnvironmentInitializer,
} from '@angular/core';
import { TEMP_IDS } from '../http/urls/temp-ids';
import { ConnectToQueue, WRITE_QUEUE } from '../http/writes/write-queue';
import { StorageFeature } from '../storage/providers';
import { StorageError } from '../storage/storage-error';
import { injectWindow } from '../storage/tokens';
import { EntryClient } from './attempts/entry-client';
import { Prober } from './attempts/prober';
import { Actions } from './calls/actions';
import { Enqueuer } from './calls/enqueue';
import { ServiceQueue } from './calls/service-queue';
import { QueuedIds } from './ids/queued-ids';
import { Outbox } from './outbox';
import { OUTBOX_OPTIONS, OutboxOptions } from './outbox-options';
import { Queues } from './queues';
import { Services } from './sending/services';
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
  if (options.pauseOn !== undefined && typeof options.pauseOn !== 'function') {
    throw new StorageError('invalid', 'withOutbox', 'pauseOn must be a function');
  }
  // The server renderer queues nothing.
  const connect: ConnectToQueue = (collection) =>
    injectWindow() ? new ServiceQueue(collection) : undefined;
  return {
    ɵproviders: [
      Outbox,
      Queues,
      Triggers,
      Actions,
      Enqueuer,
      EntryClient,
      Prober,
      Services,
      { provide: OUTBOX_OPTIONS, useValue: options },
      { provide: WRITE_QUEUE, useValue: connect },
      { provide: TEMP_IDS, useFactory: () => new QueuedIds() },
      provideEnvironmentInitializer(() => inject(Triggers)),
      provideAppInitializer(() => {
        inject(Triggers).initialized = inject(ApplicationInitStatus).donePromise;
      }),
    ],
  };
}
