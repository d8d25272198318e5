import { HttpClient, HttpResponse } from '@angular/common/http';
import { DOCUMENT, inject } from '@angular/core';
import { CachedHttpService, Outbox, provideLocalStorage, withOutbox } from 'ngx-entity-storage';
import { Subject } from 'rxjs';
import { Item } from '../../entities/spec-support/stores';
import { until } from '../../storage/spec-support/waiting';
import { useSite } from '../spec-support/databases';

describe('Two tabs with an IndexedDB cache and the outbox', () => {
  const site = useSite('IndexedDB');
  let answers: Subject<HttpResponse<unknown>>[];
  beforeEach(() => void (answers = []));

  async function openTab() {
    const handle = () => answers[answers.push(new Subject()) - 1];
    const app = site.newTab([
      { provide: HttpClient, useValue: new HttpClient({ handle }) },
      { provide: DOCUMENT, useValue: document },
      provideLocalStorage(withOutbox()),
    ]);
    const store = await site.open({}, app);
    const api = app.run(() => new CachedHttpService<Item>({ url: '/api/items', store }));
    return { store, api, outbox: app.run(() => inject(Outbox)) };
  }

  /** One tab makes a patch, which is accepted. It gives all that each tab showed from then on. */
  async function patchAndWatch(tabs: Awaited<ReturnType<typeof openTab>>[]) {
    tabs[0].api.patch(1, { name: 'new' }).subscribe();
    await until(() => answers.length && tabs.every(({ outbox }) => outbox.pending().length));
    const shown = new Set<unknown>();
    const look = () => tabs.forEach(({ api }) => shown.add(api.entities()[0]?.['name']));
    const removeItem = Storage.prototype.removeItem;
    spyOn(Storage.prototype, 'removeItem').and.callFake(function (this: Storage, key) {
      removeItem.call(this, key);
      // By then the other tab has heard that the write is finished.
      void Promise.resolve().then().then().then(look);
    });
    answers[0].next(new HttpResponse({ status: 204 }));
    answers[0].complete();
    await until(() => (look(), tabs.every(({ store }) => store.getById(1)?.['name'] === 'new')));
    return [...shown];
  }

  it('never show an accepted write as undone', async () => {
    const tabs = [await openTab(), await openTab()];
    await tabs[0].store.add({ id: 1, name: 'old' });
    await until(() => tabs[1].store.getById(1));
    expect(await patchAndWatch(tabs)).toEqual(['new']);
  });

  it('each keep it where IndexedDB is absent, and each has its own memory', async () => {
    spyOnProperty(window, 'indexedDB').and.returnValue(undefined as never);
    const tabs = [await openTab(), await openTab()];
    for (const { store } of tabs) await store.add({ id: 1, name: 'old' });
    expect(tabs[1].store.status()).toBe('memory');
    expect(await patchAndWatch(tabs)).toEqual(['new']);
  });
});
