import { withXsrfConfiguration } from '@angular/common/http';
import { withOutbox } from 'ngx-entity-storage';

export const djangoSession = {
  http: withXsrfConfiguration({ cookieName: 'csrftoken', headerName: 'X-CSRFToken' }),
  outbox: withOutbox({ pauseOn: ({ status }) => status === 403 }),
};

export const railsSession = {
  http: withXsrfConfiguration({ headerName: 'X-CSRF-Token' }),
  // A refused CSRF token gets { status: 422, error }, and a failed validation its fields' errors.
  outbox: withOutbox({ pauseOn: ({ status, error }) => status === 422 && error?.status === 422 }),
};
