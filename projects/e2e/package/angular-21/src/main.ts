import { provideHttpClient } from '@angular/common/http';
import { NgZone, provideZoneChangeDetection } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideLocalStorage, withOutbox } from 'ngx-entity-storage';
import { App } from './app';

bootstrapApplication(App, {
  providers: [provideZoneChangeDetection(), provideHttpClient(), provideLocalStorage(withOutbox())],
}).then((app) => Object.assign(window, { app, zone: app.injector.get(NgZone) }));
