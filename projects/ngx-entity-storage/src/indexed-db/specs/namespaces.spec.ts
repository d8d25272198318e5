import { inject, signal } from '@angular/core';
import { provideLocalStorage, StorageMonitor, withNamespace } from 'ngx-entity-storage';
import { bolt, change, nut, washer } from '../../entities/spec-support/stores';
import { App, collect } from '../../storage/spec-support/apps';
import { expectRejection, until } from '../../storage/spec-support/waiting';
import { describeDatabases } from '../spec-support/databases';

const MARKER = '@nes/wipe:@nes/ns:"ann":';

const as = (name: string | (() => string | null)) => [provideLocalStorage(withNamespace(name))];
const clearAnn = (tab: App) => tab.run(() => inject(StorageMonitor)).clearNamespace('ann');

describeDatabases('An IndexedDB store in a namespace', (site) => {
  const stored = async () => JSON.stringify(await site.raw.entries());

  async function openFor(name: string, options = {}) {
    const tab = site.newTab(as(name));
    return { tab, store: await site.open(options, tab) };
  }

  it('switches at once, and a write stays with the namespace of its call', async () => {
    await (await openFor('bob')).store.add(nut);
    const user = signal('ann');
    const store = await site.open({}, site.newTab(as(user)));
    await store.add(bolt);
    const written = store.add(washer);
    user.set('bob');
    expect([store.status(), store.entities()]).toEqual(['opening', []]);
    await Promise.all([written, store.ready()]);
    expect(store.entities()).toEqual([nut]);
    expect(await site.reload({}, as('ann'))).toEqual([bolt, washer]);
  });

  it('keeps writes in order across a switch and back', async () => {
    const user = signal('ann');
    const store = await site.open({}, site.newTab(as(user)));
    const writes = ['ann', 'bob', 'ann'].map((name, turn) => {
      user.set(name);
      return store.add({ id: 1, turn });
    });
    await Promise.all(writes);
    expect(store.getAll()).toEqual([{ id: 1, turn: 2 }]);
  });

  it('is empty and refuses writes while the namespace is null, unless it opts out', async () => {
    const tab = site.newTab(as(() => null));
    const store = await site.open({}, tab);
    expect([store.status(), store.getAll()]).toEqual(['ready', []]);
    await expectRejection(store.add(bolt), 'unavailable', 'namespace');
    await site.create({ namespaced: false }, tab).add(nut);
    expect(await site.reload()).toEqual([nut]);
  });

  it('is hidden at once by clearNamespace, which wipes stores that are not open too', async () => {
    const closed = await openFor('ann', { key: 'closed' });
    await closed.store.add(washer);
    closed.tab.close();
    await (await openFor('ann2')).store.add(nut);
    const { tab, store } = await openFor('ann');
    await store.add(bolt);
    const changes = collect(store.changes$);

    clearAnn(tab);
    expect([store.entities(), changes]).toEqual([[], [change({ removed: [bolt] })]]);
    await until(() => site.storage.getItem(MARKER) === null);
    expect(await stored()).not.toMatch(/bolt|washer|ann\\/);
    expect(await site.reload({}, as('ann2'))).toEqual([nut]);
  });

  it('loses the writes made before clearNamespace, and keeps those made after', async () => {
    const { tab, store } = await openFor('ann');
    const before = store.add(bolt);
    clearAnn(tab);
    await Promise.all([before, store.add(nut)]);
    expect([store.getAll(), await site.reload({}, as('ann'))]).toEqual([[nut], [nut]]);
  });

  it('keeps no write that clearNamespace has overtaken, however far it had come', async () => {
    const { tab, store } = await openFor('ann');
    for (let ticks = 0; ticks < 40; ticks++) {
      const written = store.add(bolt);
      for (let tick = 0; tick < ticks; tick++) await Promise.resolve();
      clearAnn(tab);
      await Promise.all([written, store.ready()]);
      expect([store.getAll(), await stored()]).toEqual([[], jasmine.stringMatching(/^(?!.*bolt)/)]);
    }
  });

  it('is emptied in other tabs too', async () => {
    const { store } = await openFor('ann');
    await store.add(bolt);
    clearAnn(site.app);
    await until(() => store.entities().length === 0);
    expect(await stored()).not.toContain('bolt');
  });

  it('is wiped at the next start if the tab closed first', async () => {
    const { tab, store } = await openFor('ann');
    await store.add(bolt);
    tab.close();
    site.storage.setItem(MARKER, 'left-behind');
    site.newTab();
    await until(() => site.storage.getItem(MARKER) === null);
    expect(await stored()).not.toContain('bolt');
  });

  it('never shows what an unfinished wipe is about, and is not wiped twice by it', async () => {
    const { tab, store } = await openFor('ann');
    await store.add(bolt);
    site.storage.setItem(MARKER, 'left-behind');
    const reopened = site.create({}, tab);
    const lists = collect(reopened.entities$);
    await reopened.add(nut);
    expect(lists).toEqual([[], [nut]]);
    // As after a crash, in which local storage lost the marker's removal.
    site.storage.setItem(MARKER, 'left-behind');
    expect(await site.reload({}, as('ann'))).toEqual([nut]);
  });
});
