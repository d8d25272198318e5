import { provideHttpClient } from '@angular/common/http';
import { provideHttpClientTesting } from '@angular/common/http/testing';
import {
  createEnvironmentInjector,
  DestroyRef,
  EnvironmentInjector,
  runInInjectionContext,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  CachedHttpService,
  LocalStorageEntityService,
  provideLocalStorage,
  withNamespace,
  withOutbox,
} from 'ngx-entity-storage';
import { API, bolt, having, useMockClock, watch, Widget } from '../../http/spec-support/widget-app';
import { OutboxApp, startOutboxApp } from '../spec-support/outbox-app';

describe("The outbox, on a mistake in the application's code,", () => {
  useMockClock();
  let app: OutboxApp;
  let warnings: string[];
  beforeEach(() => {
    warnings = [];
    spyOn(console, 'warn').and.callFake((text) => warnings.push(text));
    app = startOutboxApp({ api: { conditional: true } });
  });

  function serviceOnRoute(providers, options = {}) {
    const route = createEnvironmentInjector(providers, TestBed.inject(EnvironmentInjector));
    TestBed.inject(DestroyRef).onDestroy(() => route.destroy());
    return runInInjectionContext(route, () => {
      const store = new LocalStorageEntityService<Widget>({ key: 'parts' });
      return new CachedHttpService({ url: '/api/parts', store, ...options });
    });
  }

  it('says once that a conditional write has left with no If-Match', async () => {
    for (const stock of [1, 2]) {
      watch(app.api.patch(1, { stock }));
      await app.respond(200, bolt, { ETag: 'W/"weak"' });
    }
    expect(warnings).toEqual([jasmine.stringMatching(`"${API}": .*no If-Match.*etagKey`)]);
  });

  it('says that two pending creates have one id', () => {
    for (let count = 0; count < 3; count++) watch(app.api.add({ id: 0, name: 'new' }));
    expect(warnings).toEqual([jasmine.stringContaining('Two pending creates have the id 0')]);
  });

  it("says that a route's interceptors are skipped", () => {
    watch(serviceOnRoute([provideHttpClient(), provideHttpClientTesting()]).remove(1));
    expect(warnings).toEqual([jasmine.stringContaining('root HttpClient')]);
  });

  it('says nothing to a correct application', async () => {
    watch(app.api.add(bolt));
    await app.respond(201, bolt, { ETag: '"1"' });
    watch(app.api.patch(1, { stock: 1 })).stop();
    await app.respond(412);
    app.outbox.retry(app.outbox.failed()[0].id, { force: true });
    await app.respond(204);
    watch(
      serviceOnRoute([provideHttpClient(), provideHttpClientTesting()], { queue: false }).add(bolt),
    ).stop();
    for (const write of [app.api.add(bolt), app.api.remove(1), app.api.add(bolt)])
      watch<unknown>(write);
    expect(warnings).toEqual([]);
  });

  it("refuses a service whose namespace is not the outbox's", () => {
    const namespace = withNamespace('ann');
    expect(() => serviceOnRoute([provideLocalStorage(namespace)])).toThrow(
      having({ code: 'invalid', message: jasmine.stringContaining('withNamespace') }),
    );
    expect(() => serviceOnRoute([provideLocalStorage(namespace)], { queue: false })).not.toThrow();
    expect(() => serviceOnRoute([provideLocalStorage(namespace, withOutbox())])).not.toThrow();
  });
});
