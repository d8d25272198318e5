import { provideHttpClient } from '@angular/common/http';
import { bootstrapApplication } from '@angular/platform-browser';
import {
  isTempId,
  Outbox,
  provideLocalStorage,
  withNamespace,
  withOutbox,
} from 'ngx-entity-storage';
import { widgets } from './all-parts';
import { Page, WIDGETS } from './page';

console.log(Outbox, isTempId);

bootstrapApplication(Page, {
  providers: [
    provideHttpClient(),
    provideLocalStorage(withNamespace('user'), withOutbox()),
    { provide: WIDGETS, useFactory: widgets },
  ],
});
