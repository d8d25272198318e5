import {
  Component,
  createEnvironmentInjector,
  EnvironmentInjector,
  inject,
  Injectable,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  IndexedDbEntityService,
  LOCAL_STORAGE,
  provideLocalStorage,
  StorageMonitor,
  withIndexedDb,
  withNamespace,
} from 'ngx-entity-storage';
import {
  MockStorageController,
  MockStorageOptions,
  provideMockStorage,
} from 'ngx-entity-storage/testing';
import { bolt, change, Item, nut, washer } from '../../entities/spec-support/stores';
import { collect, fault, Providers } from '../../storage/spec-support/apps';
import { expectRejection, until } from '../../storage/spec-support/waiting';
import { DbOptions, longItems } from '../spec-support/databases';
import { mockDatabase, valuesOf } from '../spec-support/raw-database';

@Injectable({ providedIn: 'root' })
class Items extends IndexedDbEntityService<Item> {
  constructor() {
    super({ key: 'items' });
  }
}

function setUp(options: MockStorageOptions = {}, providers: Providers = []) {
  TestBed.configureTestingModule({ providers: [provideMockStorage(options), providers] });
  return { mock: TestBed.inject(MockStorageController), store: TestBed.inject(Items) };
}

function create(options: DbOptions = {}) {
  return TestBed.runInInjectionContext(
    () => new IndexedDbEntityService<Item>({ key: 'items', ...options }),
  );
}

function inOtherTab(mock: MockStorageController) {
  const providers = [
    { provide: LOCAL_STORAGE, useValue: mock.otherTab() },
    provideLocalStorage(withIndexedDb()),
    Items,
  ];
  return createEnvironmentInjector(providers, TestBed.inject(EnvironmentInjector)).get(Items);
}

describe('An IndexedDB store on the mock', () => {
  it('touches neither real IndexedDB nor local storage, and is new for each TestBed', async () => {
    const open = spyOn(IDBFactory.prototype, 'open');
    const { mock, store } = setUp();
    await store.add(bolt);
    expect([store.status(), mock.snapshot()]).toEqual(['ready', {}]);
    TestBed.resetTestingModule();
    const next = setUp().store;
    await next.ready();
    expect(next.getAll()).toEqual([]);
    expect(open).not.toHaveBeenCalled();
  });

  it('needs no feature there, but says so anywhere else', () => {
    expect(() => create()).toThrowMatching(fault('invalid', 'withIndexedDb()'));
  });

  it('holds more than local storage does, unless it is given a quota', async () => {
    const big = { id: 9, text: 'x'.repeat(6_000_000) };
    await setUp().store.add(big);
    TestBed.resetTestingModule();
    const { store } = setUp({ quotaBytes: 1000 });
    await Promise.all([store.add(bolt), expectRejection(store.add(big), 'quota'), store.add(nut)]);
    expect(store.getAll()).toEqual([bolt, nut]);
  });

  it('can remove, clear and be wiped when it is full', async () => {
    const { mock, store } = setUp({}, [provideLocalStorage(withNamespace('ann'))]);
    await store.addMany([bolt, nut]);
    await create({ key: 'other' }).add(washer);
    mock.setQuota(0);
    await expectRejection(store.add(washer), 'quota');
    await store.remove(1);
    expect(store.getAll()).toEqual([nut]);
    await store.clear();
    const errors = collect(TestBed.inject(StorageMonitor).errors$);
    TestBed.inject(StorageMonitor).clearNamespace('ann');
    await store.ready();
    // Local storage has room neither for the marker nor for the word to other tabs.
    expect(errors.map(({ code }) => code)).toEqual(['quota', 'quota']);
    expect(await valuesOf(mockDatabase(mock.local), 'page')).toEqual([]);
  });

  it('frees the room of what it removed when full with its next writes', async () => {
    const { mock, store } = setUp();
    await store.addMany(longItems(40));
    const undo = mock.fill();
    mock.failNextWrite();
    await store.removeMany([0, 20]);
    const pages = async () => (await valuesOf(mockDatabase(mock.local), 'page')).join();
    expect(await pages()).toContain('"id":20');
    undo();
    for (const id of ['a', 'b']) await store.add({ id });
    expect(await pages()).not.toMatch(/"id":2?0,/);
  });

  it('fails the write after failNextWrite', async () => {
    const { mock, store } = setUp();
    mock.failNextWrite(new Error('The disk is gone'));
    await expectRejection(store.add(bolt), 'unavailable', 'The disk is gone');
    await store.add(nut);
    expect(store.getAll()).toEqual([nut]);
  });

  it('fails one of the writes of a tick for each failNextWrite', async () => {
    const { mock, store } = setUp();
    mock.failNextWrite();
    await Promise.all([expectRejection(store.add(bolt), 'quota'), store.add(nut)]);
    expect(store.getAll()).toEqual([nut]);
  });

  it("has the status 'memory' where storage is blocked", async () => {
    const { store } = setUp({ scenario: 'blocked' });
    await store.add(bolt);
    expect([store.status(), store.getAll()]).toEqual(['memory', [bolt]]);
  });

  it('has a second tab, whose messages can be held', async () => {
    const { mock, store } = setUp();
    const changes = collect(store.changes$);
    const other = inOtherTab(mock);
    await store.ready();
    const release = mock.holdEvents();
    // More commits than the head lists.
    for (const item of longItems(20)) await other.add(item);
    expect(changes).toEqual([]);
    release();
    await until(() => changes.length);
    expect(changes).toEqual([change({ added: longItems(20), origin: 'external' })]);
  });

  it('starts no timer with timers: false, and otherwise one for expiry', async () => {
    const setTimeout = spyOn(window, 'setTimeout').and.callThrough();
    for (const timers of [false, true]) {
      TestBed.resetTestingModule();
      setUp({ timers });
      await create({ key: 'recent', ttl: 60_000 }).add(bolt);
      const delays = setTimeout.calls.allArgs().map(([, delay]) => delay ?? 0);
      expect(delays.filter((delay) => delay > 0).length).toBe(timers ? 1 : 0);
    }
  });

  it('is shown by a template', async () => {
    @Component({
      template:
        '{{ items.status() }} @for (item of items.entities(); track item.id) { {{ item.name }} }',
    })
    class List {
      readonly items = inject(Items);
    }
    const { store } = setUp();
    const fixture = TestBed.createComponent(List);
    await store.addMany([bolt, nut]);
    await fixture.whenStable();
    expect(fixture.nativeElement.textContent).toMatch(/ready\s+bolt\s+nut/);
  });
});
