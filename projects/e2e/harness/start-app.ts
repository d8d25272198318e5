import { provideHttpClient, withFetch } from '@angular/common/http';
import { inject, provideBrowserGlobalErrorListeners } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { provideLocalStorage, withNamespace, withOutbox } from 'ngx-entity-storage';
import { Auth, Harness, type HarnessOptions, OPTIONS } from './harness';

export async function startApp(options: HarnessOptions): Promise<Harness> {
  const outbox = options.outbox === 'off' ? [] : [withOutbox()];
  const accounts = 'accounts' in options ? [withNamespace(() => inject(Auth).user())] : [];
  const { injector } = await createApplication({
    providers: [
      provideBrowserGlobalErrorListeners(),
      options.backend === 'fetch' ? provideHttpClient(withFetch()) : provideHttpClient(),
      provideLocalStorage(...outbox, ...accounts),
      { provide: OPTIONS, useValue: options },
    ],
  });
  return injector.get(Harness);
}
