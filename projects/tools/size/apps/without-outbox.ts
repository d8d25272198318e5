import { provideHttpClient } from '@angular/common/http';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideLocalStorage, withNamespace } from 'ngx-entity-storage';
import { widgets } from './all-parts';
import { Page, WIDGETS } from './page';

bootstrapApplication(Page, {
  providers: [
    provideHttpClient(),
    provideLocalStorage(withNamespace('user')),
    { provide: WIDGETS, useFactory: widgets },
  ],
});
