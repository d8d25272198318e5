import { computed, effect, inject, Injectable, ProviderToken, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  LOCAL_STORAGE,
  provideLocalStorage,
  SESSION_STORAGE,
  storedSignal,
  StorageMonitor,
  withNamespace,
} from 'ngx-entity-storage';
import { createFakeStorage } from 'ngx-entity-storage/fake';
import { bolt, change, describeLayouts, nut } from '../../entities/spec-support/stores';
import { collect, fault, startApp, useMock } from '../spec-support/apps';

const inApp = <T>(create: () => T) => TestBed.runInInjectionContext(create);

function useNamespace(name: Parameters<typeof withNamespace>[0], seed = {}) {
  return useMock(seed, [provideLocalStorage(withNamespace(name))]).mock;
}

describeLayouts('A namespace', (open) => {
  it('shares no key with another namespace or a plain key, whatever the names', () => {
    const storage = createFakeStorage();
    const names = [null, '', 'a', 'a:', 'a":', 'a":"b', 'a\\', '\ud800', '\ud801'];
    const keys = ['b', ':b', '"b":b', 'a:b', '"a":b'];
    const stores = () =>
      names.flatMap((name) => {
        const features = name === null ? [] : [withNamespace(name)];
        const providers = [{ provide: LOCAL_STORAGE, useValue: storage }];
        const app = startApp(null, [...providers, provideLocalStorage(...features)]);
        return keys.map((key) => open({ key }, app));
      });
    stores().forEach((store, id) => store.add({ id }));
    stores().forEach((store, id) => expect(store.getAll()).toEqual([{ id }]));
  });

  it('cannot be entered through a plain key', () => {
    useMock();
    expect(() => open({ key: '@nes/ns:"ann":items' })).toThrowMatching(fault('invalid', '@nes/'));
  });

  it('switches every service at once, and back', () => {
    const user = signal('ann');
    useNamespace(user);
    const [store, theme] = [open(), inApp(() => storedSignal('theme', 'light'))];
    const first = computed(() => store.getById(1));
    const state = () => [store.getAll(), store.entities(), first(), theme()];
    store.add(bolt);
    theme.set('dark');
    expect(state()).toEqual([[bolt], [bolt], bolt, 'dark']);
    user.set('bob');
    expect(state()).toEqual([[], [], null, 'light']);
    store.add(nut);
    user.set('ann');
    expect(state()).toEqual([[bolt], [bolt], bolt, 'dark']);
  });

  it('tells subscribers of a switch although nobody reads', () => {
    const user = signal('ann');
    useNamespace(user);
    const store = open();
    store.add(bolt);
    const [changes, lists] = [collect(store.changes$), collect(store.entities$)];
    user.set('bob');
    TestBed.tick();
    expect(changes).toEqual([change({ removed: [bolt] })]);
    expect(lists).toEqual([[bolt], []]);
  });

  it('sends a write straight after a switch to the new namespace', () => {
    const user = signal('ann');
    useNamespace(user);
    const store = open();
    store.add(bolt);
    const changes = collect(store.changes$);
    user.set('bob');
    store.add(nut);
    expect(changes).toEqual([change({ removed: [bolt] }), change({ added: [nut] })]);
    expect(open().getAll()).toEqual([nut]);
  });

  it("never shows the last user's rows, even if storage fails at the switch", () => {
    const user = signal('ann');
    const mock = useNamespace(user);
    const [store, theme] = [open(), inApp(() => storedSignal('theme', 'light'))];
    store.add(bolt);
    theme.set('dark');
    mock.local.getItem.and.throwError('Denied');
    user.set('bob');
    expect([store.entities(), store.getById(1), theme()]).toEqual([[], null, 'light']);
  });

  it('is empty and refuses writes while it is null, except for keys outside it', () => {
    const user = signal<string | null>(null);
    const mock = useNamespace(user, { items: [nut], theme: '"dark"' });
    const [store, theme] = [open(), inApp(() => storedSignal('theme', 'light'))];
    expect([store.getAll(), store.entities(), store.getById(2)]).toEqual([[], [], null]);
    expect(theme()).toBe('light');
    for (const write of [() => store.add(bolt), () => store.clear(), theme.remove]) {
      expect(write).toThrowMatching(fault('unavailable', 'namespace'));
    }
    expect(mock.local.setItem).not.toHaveBeenCalled();
    expect(open({ namespaced: false }).getAll()).toEqual([nut]);
    user.set('ann');
    store.add(bolt);
    expect(store.entities()).toEqual([bolt]);
  });

  it('runs its function at the first namespaced access, and no sooner', () => {
    const name = jasmine.createSpy().and.returnValue('ann');
    const mock = useNamespace(name);
    const store = open();
    inApp(() => storedSignal('theme', 'light'));
    open({ namespaced: false }).add(bolt);
    mock.otherTab().clear();
    TestBed.tick();
    expect(name).not.toHaveBeenCalled();
    store.getAll();
    expect(name).toHaveBeenCalled();
  });

  it('follows a sign-in that is itself stored, also from another tab', () => {
    @Injectable({ providedIn: 'root' })
    class Auth {
      readonly userId = storedSignal<string | null>('user', null, { namespaced: false });
    }
    const mock = useNamespace(() => inject(Auth).userId(), { user: '"ann"' });
    const store = open();
    const lists = collect(store.entities$);
    store.add(bolt);
    mock.otherTab().setItem('user', '"bob"');
    expect(store.entities()).toEqual([]);
    TestBed.inject(Auth).userId.set('ann');
    TestBed.tick();
    expect(lists).toEqual([[], [bolt], [], [bolt]]);
  });

  const ENTRIES = {
    'a read': () => open().getAll(),
    'a write': () => open().add(bolt),
    'the sign-in': (auth: ProviderToken<{ userId(): unknown }>) => TestBed.inject(auth).userId(),
  };
  for (const [entry, enter] of Object.entries(ENTRIES)) {
    for (const eager of [false, true]) {
      it(`names namespaced: false on re-entry from ${entry}${eager ? ', in a constructor' : ''}`, () => {
        @Injectable({ providedIn: 'root' })
        class Auth {
          readonly userId = storedSignal<string | null>('user', null);
          readonly first = eager && this.userId();
        }
        useNamespace(() => inject(Auth).userId());
        expect(() => enter(Auth)).toThrowMatching(fault('invalid', 'namespaced: false'));
      });
    }
  }

  it('is wiped from both storages by clearNamespace, which leaves all else', () => {
    const user = signal('anna');
    const mock = useNamespace(user, { foreign: 'kept' });
    const [store, session] = [open(), open({ storage: SESSION_STORAGE })];
    const theme = inApp(() => storedSignal('theme', 'light'));
    store.add(nut);
    open({ namespaced: false }).add(nut);
    const others = mock.snapshot();
    user.set('ann');
    store.add(bolt);
    session.add(bolt);
    theme.set('dark');
    const changes = collect(store.changes$);

    TestBed.inject(StorageMonitor).clearNamespace('ann');
    expect([store.entities(), session.entities(), theme()]).toEqual([[], [], 'light']);
    expect(changes).toEqual([change({ removed: [bolt] })]);
    expect([mock.snapshot(), mock.session.length]).toEqual([others, 0]);
    expect(mock.local.clear).not.toHaveBeenCalled();
  });
});

describe('clearNamespace', () => {
  it('keeps unsent writes unless asked, and works on full storage', () => {
    const pending = { '@nes/ns:"ann":@nes/outbox:1': '{}' };
    const mock = useNamespace('bob', { ...pending, '@nes/ns:"ann":a': '1' });
    mock.fill();
    TestBed.inject(StorageMonitor).clearNamespace('ann');
    expect(mock.snapshot()).toEqual(pending);
    TestBed.inject(StorageMonitor).clearNamespace('ann', { pending: true });
    expect(mock.snapshot()).toEqual({});
  });

  it('throws if the data could not be removed', () => {
    useNamespace('ann', { '@nes/ns:"ann":a': '1' }).local.removeItem.and.throwError('Denied');
    expect(() => TestBed.inject(StorageMonitor).clearNamespace('ann')).toThrowMatching(
      fault('unavailable', 'Denied'),
    );
  });

  it('tracks nothing, so an effect can call it', () => {
    const user = signal('ann');
    useNamespace(user);
    inApp(() => storedSignal('theme', 'light')).set('dark');
    const wipe = jasmine.createSpy().and.callFake(() => {
      TestBed.inject(StorageMonitor).clearNamespace('ann');
    });
    inApp(() => effect(wipe));
    TestBed.tick();
    user.set('bob');
    TestBed.tick();
    expect(wipe).toHaveBeenCalledTimes(1);
  });
});
