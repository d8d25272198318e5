import { NgZone } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { App } from './app';
import { appConfig } from './app.config';

bootstrapApplication(App, appConfig).then((app) =>
  Object.assign(window, { app, zone: app.injector.get(NgZone) }),
);
