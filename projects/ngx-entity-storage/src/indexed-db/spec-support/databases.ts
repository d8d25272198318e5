import { TestBed } from '@angular/core/testing';
import {
  IndexedDbEntityOptions,
  IndexedDbEntityService,
  LOCAL_STORAGE,
  provideLocalStorage,
  withIndexedDb,
} from 'ngx-entity-storage';
import { MockStorageController } from 'ngx-entity-storage/testing';
import { Item } from '../../entities/spec-support/stores';
import { App, Providers, startApp, useMock } from '../../storage/spec-support/apps';
import { mockDatabase, RawDatabase, realDatabase } from './raw-database';

export type DbStore = IndexedDbEntityService<Item>;
export type DbOptions = Partial<IndexedDbEntityOptions<Item>>;

/** A database with the local storage beside it, made ready for one spec. */
export class Site {
  raw!: RawDatabase;
  storage!: Storage;
  /** The application that a spec is about. */
  app!: App;
  #apps: App[] = [];

  constructor(readonly kind: 'IndexedDB' | 'the mock') {}

  async reset() {
    this.close();
    if (this.kind === 'IndexedDB') {
      this.raw = realDatabase;
      this.storage = localStorage;
      localStorage.clear();
      await realDatabase.clear();
    } else {
      TestBed.resetTestingModule();
      this.storage = useMock().mock.local;
      this.raw = mockDatabase(this.storage);
    }
    this.app = this.#start(this.storage, []);
  }

  /** Another tab, or this one after a reload. */
  newTab(providers: Providers = []): App {
    const isReal = this.kind === 'IndexedDB';
    const storage = isReal ? localStorage : TestBed.inject(MockStorageController).otherTab();
    return this.#start(storage, providers);
  }

  /** A service that is still opening, by default on the key `items`. */
  create(options: DbOptions = {}, app = this.app): DbStore {
    return app.run(() => new IndexedDbEntityService<Item>({ key: 'items', ...options }));
  }

  async open(options: DbOptions = {}, app = this.app): Promise<DbStore> {
    const store = this.create(options, app);
    await store.ready();
    return store;
  }

  /** What a new page finds. */
  async reload(options: DbOptions = {}, providers: Providers = []): Promise<Item[]> {
    const tab = this.newTab(providers);
    const items = (await this.open(options, tab)).getAll();
    tab.close();
    return items;
  }

  close() {
    for (const app of this.#apps.splice(0)) app.close();
    if (this.kind === 'IndexedDB') localStorage.clear();
  }

  #start(storage: Storage, providers: Providers): App {
    const app = startApp(this.kind === 'IndexedDB' ? window : null, [
      { provide: LOCAL_STORAGE, useValue: storage },
      provideLocalStorage(withIndexedDb()),
      providers,
    ]);
    let isClosed = false;
    const close = () => {
      if (!isClosed) app.close();
      isClosed = true;
    };
    this.#apps.push({ ...app, close });
    return { ...app, close };
  }
}

/** A site that is renewed before each spec of the current suite. */
export function useSite(kind: Site['kind']) {
  const site = new Site(kind);
  beforeEach(() => site.reset());
  afterEach(() => site.close());
  return site;
}

/** Declares a suite on real IndexedDB and on the mock. */
export function describeDatabases(title: string, suite: (site: Site) => void) {
  for (const kind of ['IndexedDB', 'the mock'] as const) {
    describe(`${title}, on ${kind}`, () => suite(useSite(kind)));
  }
}

/** Entities with the ids from 0, long enough that about a dozen fill a page. */
export function longItems(count: number): Item[] {
  return Array.from({ length: count }, (_, id) => ({ id, text: 'x'.repeat(950) }));
}
