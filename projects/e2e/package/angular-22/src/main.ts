import { bootstrapApplication } from '@angular/platform-browser';
import { App } from './app';
import { providers } from './providers';

bootstrapApplication(App, { providers }).then((app) => Object.assign(window, { app }));
