import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { ApplicationRef, provideZoneChangeDetection } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { LOCAL_STORAGE, Outbox, provideLocalStorage, withOutbox } from 'ngx-entity-storage';
import { createFakeStorage } from 'ngx-entity-storage/fake';
import { provideMockStorage } from 'ngx-entity-storage/testing';
import { bolt, ProductApi } from '../app/shop';
import { URL } from './shop-api';

const nextTask = () => new Promise((resolve) => setTimeout(resolve));

describe('Two applications with an outbox in one page', () => {
  let apps: ApplicationRef[];
  afterEach(() => apps.forEach((app) => app.destroy()));

  const requests = () => apps.flatMap((app) => app.injector.get(HttpTestingController).match(URL));
  const pendingCounts = () => apps.map((app) => app.injector.get(Outbox).pending().length);

  it("show each other's queued writes, and send each once", async () => {
    const providers = [
      provideZoneChangeDetection(),
      provideHttpClient(),
      provideHttpClientTesting(),
      provideLocalStorage(withOutbox()),
      provideMockStorage({ timers: false }),
      { provide: LOCAL_STORAGE, useValue: createFakeStorage() },
    ];
    apps = [await createApplication({ providers }), await createApplication({ providers })];
    const [first, second] = apps.map((app) => app.injector.get(ProductApi));
    expect([second.entities(), pendingCounts()]).toEqual([[], [0, 0]]);

    first.add(bolt).subscribe();
    await nextTask();
    expect([second.entities(), pendingCounts()]).toEqual([[bolt], [1, 1]]);

    const sent = requests();
    expect(sent).toHaveSize(1);
    sent[0].flush({ ...bolt, name: 'Saved' });
    await nextTask();
    expect([second.entities()[0].name, pendingCounts(), requests()]).toEqual(['Saved', [0, 0], []]);
  });
});
