import { provideHttpClient, withFetch, withInterceptors } from '@angular/common/http';
import { provideBrowserGlobalErrorListeners } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { provideLocalStorage, withOutbox, withReadBack } from 'ngx-entity-storage';
import { apiOn } from '../recipes/api-origin';
import { DjangoApi } from '../recipes/django';
import { errorInside } from '../recipes/error-inside';
import { FastApi } from '../recipes/fastapi';
import { JsonApi } from '../recipes/json-api';
import { ODataApi } from '../recipes/odata';
import { RailsApi } from '../recipes/rails';
import { djangoSession, railsSession } from '../recipes/sessions';
import { JsonServerApi } from './json-server';
import { Tracker, TRACKER_API } from './tracker';

const options = new URLSearchParams(location.search);
const otherOrigin = withInterceptors([apiOn(options.get('otherOrigin') ?? '')]);

const SETUPS = {
  django: { api: DjangoApi, http: [djangoSession.http], outbox: djangoSession.outbox },
  rails: { api: RailsApi, http: [railsSession.http], outbox: railsSession.outbox },
  odata: { api: ODataApi, http: [], outbox: withOutbox() },
  'json-api': { api: JsonApi, http: [], outbox: withOutbox() },
  fastapi: { api: FastApi, http: [otherOrigin], outbox: withOutbox() },
  'json-server': { api: JsonServerApi, http: [], outbox: withOutbox() },
  'error-inside': { api: undefined, http: [withInterceptors([errorInside])], outbox: withOutbox() },
  plain: { api: undefined, http: [], outbox: withOutbox() },
};

export type Setup = keyof typeof SETUPS;

const { api, http, outbox } = SETUPS[options.get('setup') as Setup];
const backend = options.get('backend') === 'fetch' ? [withFetch()] : [];
const readBack = options.has('readBack') ? [withReadBack()] : [];

void createApplication({
  providers: [
    provideBrowserGlobalErrorListeners(),
    provideHttpClient(...backend, ...http),
    options.get('outbox') === 'off'
      ? provideLocalStorage()
      : provideLocalStorage(outbox, ...readBack),
    api ? { provide: TRACKER_API, useExisting: api } : [],
  ],
}).then(({ injector }) => (globalThis.tracker = injector.get(Tracker)));
