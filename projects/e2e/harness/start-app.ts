import { provideHttpClient, withFetch, withInterceptors } from '@angular/common/http';
import { inject, provideBrowserGlobalErrorListeners } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { provideLocalStorage, withNamespace, withOutbox } from 'ngx-entity-storage';
import { Auth, Harness, type HarnessOptions, OPTIONS } from './harness';
import { ordinaryInterceptors } from './interceptors';

export async function startApp(
  options: HarnessOptions,
  ...newerFeatures: Parameters<typeof provideLocalStorage>
): Promise<Harness> {
  const { apiOrigin, errors = 'kept' } = options;
  const backend = options.backend === 'fetch' ? [withFetch()] : [];
  const interceptors = apiOrigin ? ordinaryInterceptors(apiOrigin, errors) : [];
  const outbox = options.outbox === 'off' ? [] : [withOutbox()];
  const accounts = 'accounts' in options ? [withNamespace(() => inject(Auth).user())] : [];
  const { injector } = await createApplication({
    providers: [
      provideBrowserGlobalErrorListeners(),
      provideHttpClient(...backend, withInterceptors(interceptors)),
      provideLocalStorage(...outbox, ...accounts, ...newerFeatures),
      { provide: OPTIONS, useValue: options },
    ],
  });
  return injector.get(Harness);
}
