import { provideHttpClient, withFetch } from '@angular/common/http';
import { ApplicationConfig, provideZoneChangeDetection } from '@angular/core';
import { provideClientHydration } from '@angular/platform-browser';

// The test lets `ng add` add the library's providers. Angular 21 asks for fetch on a server.
export const appConfig: ApplicationConfig = {
  providers: [
    provideZoneChangeDetection(),
    provideClientHydration(),
    provideHttpClient(withFetch()),
  ],
};
