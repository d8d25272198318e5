import { provideHttpClient, withInterceptors } from '@angular/common/http';
import { ApplicationConfig, inject, provideAppInitializer } from '@angular/core';
import { auth, errors } from './interceptors';
import { Session } from './session';

export const appConfig: ApplicationConfig = {
  providers: [
    provideHttpClient(withInterceptors([auth, errors])),
    provideAppInitializer(() => inject(Session).load()),
  ],
};
