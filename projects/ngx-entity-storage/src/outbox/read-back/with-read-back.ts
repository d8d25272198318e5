import { inject, provideEnvironmentInitializer } from '@angular/core';
import { kindOf } from '../../http/writes/write';
import { STORAGE_EVENTS } from '../../storage/notices/storage-events';
import { StorageFeature } from '../../storage/providers';
import { StorageError } from '../../storage/storage-error';
import { RECOVERY } from '../../storage/tokens';
import { fieldOf, idText } from '../../store/entity-id';
import { EntryClient } from '../attempts/entry-client';
import { READ_BACK, ReadBackHooks } from '../attempts/read-back-hooks';
import { randomUuid } from '../ids/random';
import { OUTBOX_OPTIONS } from '../outbox-options';
import { Services } from '../sending/services';
import { deliverCreate } from './deliver-create';
import { deliverEdit } from './deliver-edit';
import { planOf, replanOf } from './plans';
import { rebase } from './rebase';

/**
 * Makes the outbox read an entity before it sends an edit, so that a colleague's changes stay, and
 * look for a create before it sends that again. It needs `withOutbox()`.
 *
 * @example
 * ```ts
 * provideLocalStorage(withOutbox(), withReadBack());
 * ```
 */
export function withReadBack(): StorageFeature {
  return {
    ɵproviders: [
      { provide: READ_BACK, useFactory: createHooks },
      provideEnvironmentInitializer(assertOutbox),
    ],
  };
}

function createHooks(): ReadBackHooks {
  const client = inject(EntryClient);
  const services = inject(Services);
  const events = inject(STORAGE_EVENTS);
  const recovers = inject(RECOVERY);
  return {
    withClientKey,
    plan: planOf,
    replan: (entry, choice) => replanOf(entry, choice, services.anyOf(entry)),
    deliver(delivery) {
      const { entry } = delivery;
      const report = (problem: string): void =>
        events.report(new StorageError('invalid', entry.url, problem));
      const visit = { delivery, client, collection: services.anyOf(entry), recovers, report };
      return kindOf(entry) === 'create' ? deliverCreate(visit) : deliverEdit(visit);
    },
    rebase,
  };
}

function withClientKey(draft: object, clientKey: string): object {
  return idText(fieldOf(draft, clientKey)) ? draft : { ...draft, [clientKey]: randomUuid() };
}

function assertOutbox(): void {
  if (inject(OUTBOX_OPTIONS, { optional: true })) return;
  const problem = 'it needs withOutbox() in the same provideLocalStorage()';
  throw new StorageError('invalid', 'withReadBack', problem);
}
