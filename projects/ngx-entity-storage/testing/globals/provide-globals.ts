import { ENVIRONMENT_INITIALIZER, inject, type Provider } from '@angular/core';
import { ɵreplaceGlobals } from 'ngx-entity-storage/fake';
import { MockStorageController } from '../mock-storage-controller';
import { MOCK_STORAGE_OPTIONS } from '../mock-storage-options';
import { afterTeardown } from './after-teardown';
import { refuseAccess } from './refuse-access';

/** The globals of each living mock that asked for them. They can end in any order. */
let claims: readonly PropertyDescriptorMap[] = [];
let restoreGlobals: (() => void) | undefined;

/** Makes the mock the global storages, from the creation of the injector to its teardown. */
export function provideGlobals(): Provider {
  // Angular runs the factories of all initializers before it calls any of them. So this factory,
  // unlike `provideEnvironmentInitializer`, comes before the constructors of imported NgModules.
  const useFactory = (): (() => void) => {
    const claim = injectMockGlobals();
    setClaims([...claims, claim]);
    afterTeardown(() => setClaims(claims.filter((other) => other !== claim)));
    return () => undefined;
  };
  return { provide: ENVIRONMENT_INITIALIZER, multi: true, useFactory };
}

function injectMockGlobals(): PropertyDescriptorMap {
  if (inject(MOCK_STORAGE_OPTIONS).scenario === 'blocked') {
    return { localStorage: { get: refuseAccess }, sessionStorage: { get: refuseAccess } };
  }
  const { local, session } = inject(MockStorageController);
  return { localStorage: { value: local }, sessionStorage: { value: session } };
}

/** Shows the latest claim, or with none the real storages. */
function setClaims(next: readonly PropertyDescriptorMap[]): void {
  claims = next;
  restoreGlobals?.();
  const latest = claims.at(-1);
  restoreGlobals = latest && ɵreplaceGlobals(latest);
}
