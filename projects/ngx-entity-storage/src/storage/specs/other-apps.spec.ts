import { inject, PLATFORM_ID } from '@angular/core';
import {
  LOCAL_STORAGE,
  provideLocalStorage,
  SESSION_STORAGE,
  StorageMonitor,
  storedSignal,
  withNamespace,
} from 'ngx-entity-storage';
import { createFakeStorage } from 'ngx-entity-storage/fake';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';
import { bolt, describeLayouts, nut } from '../../entities/spec-support/stores';
import { App, collect, Providers, startApp } from '../spec-support/apps';

function twoApps(providers: Providers = []) {
  const page = Object.assign(new EventTarget(), {
    localStorage: createFakeStorage(),
    sessionStorage: createFakeStorage(),
  });
  return [startApp(page, providers), startApp(page, providers)];
}

const openCount = (app: App, storage = LOCAL_STORAGE) =>
  app.run(() => storedSignal('count', 0, { storage }));

describe('Applications in one page', () => {
  it("follow each other's values, in both storages", () => {
    const apps = twoApps();
    for (const storage of [LOCAL_STORAGE, SESSION_STORAGE]) {
      const [first, second] = apps.map((app) => openCount(app, storage));
      expect([first(), second()]).toEqual([0, 0]);
      first.set(1);
      expect(second()).toBe(1);
      second.remove();
      expect(first()).toBe(0);
    }
  });

  it('follow clearNamespace', () => {
    const [first, second] = twoApps([provideLocalStorage(withNamespace('ann'))]);
    const counts = [openCount(second), openCount(second, SESSION_STORAGE)];
    counts.forEach((count) => count.set(1));
    expect(counts.map((count) => count())).toEqual([1, 1]);

    first.run(() => inject(StorageMonitor).clearNamespace('ann'));

    expect(counts.map((count) => count())).toEqual([0, 0]);
  });

  it('share nothing on different mocks', () => {
    const [first, second] = twoApps([provideMockStorage()]);
    const count = openCount(second);
    count();
    const { local } = second.run(() => inject(MockStorageController));
    local.getItem.calls.reset();

    openCount(first).set(1);
    first.run(() => inject(StorageMonitor).clearNamespace('ann'));

    expect(local.getItem).not.toHaveBeenCalled();
    expect(count()).toBe(0);
  });

  it('hear nothing on the server, even with one storage', () => {
    const [first, second] = twoApps([
      { provide: PLATFORM_ID, useValue: 'server' },
      { provide: LOCAL_STORAGE, useValue: createFakeStorage() },
    ]).map((app) => openCount(app));
    second();
    first.set(1);
    expect(second()).toBe(0);
  });
});

describeLayouts('Applications in one page', (open) => {
  it('hear one external change for each call of the other', () => {
    const [first, second] = twoApps().map((app) => open({}, app));
    const [own, heard] = [collect(first.changes$), collect(second.changes$)];

    first.addMany([bolt, nut]);

    expect(heard).toEqual([{ added: [bolt, nut], updated: [], removed: [], origin: 'external' }]);
    expect(own.map((change) => change.origin)).toEqual(['local']);
    expect(second.entities()).toEqual([bolt, nut]);
  });

  it('can answer a write with a write', () => {
    const [first, second] = twoApps().map((app) => open({}, app));
    const lists = collect(first.entities$);
    second.changes$.subscribe(() => second.add(nut));

    first.add(bolt);

    expect(lists.at(-1)).toEqual([bolt, nut]);
  });

  it('go on when one of them is destroyed', () => {
    const apps = twoApps();
    const [first, second] = apps.map((app) => open({}, app));
    second.entities();
    apps[1].close();

    first.add(bolt);

    expect([first.entities(), second.entities()]).toEqual([[bolt], []]);
  });
});
