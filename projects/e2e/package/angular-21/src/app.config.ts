import { ApplicationConfig, provideZoneChangeDetection } from '@angular/core';
import { provideClientHydration } from '@angular/platform-browser';

// The test lets `ng add` add the library's providers.
export const appConfig: ApplicationConfig = {
  providers: [provideZoneChangeDetection(), provideClientHydration()],
};
