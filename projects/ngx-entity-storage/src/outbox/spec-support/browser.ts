import { HttpClient, HttpRequest, HttpResponse } from '@angular/common/http';
import {
  createEnvironmentInjector,
  DOCUMENT,
  EnvironmentInjector,
  runInInjectionContext,
  ɵINJECTOR_SCOPE,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  CachedHttpService,
  LOCAL_STORAGE,
  LocalStorageEntityService,
  Outbox,
  provideLocalStorage,
  recordsLayout,
  StorageError,
  StorageFeature,
  StorageMonitor,
  withOutbox,
} from 'ngx-entity-storage';
import { Observable } from 'rxjs';
import { settle } from '../../http/spec-support/widget-app';
import { LEDGER, LedgerRecord } from '../database/ledger';
import { CrashRecord, OUTBOX_TABLES } from '../database/outbox-tables';
import { memoryTable, Table } from '../database/table';
import { FakeLocks } from './fake-locks';
import { LaggingStorage, StorageView } from './lagging-storage';
import { Item } from './model-server';

/** A request that has left a tab, and has not been answered. */
export interface Exchange {
  readonly tab: Tab;
  readonly request: HttpRequest<Item>;
  end(answer: unknown): void;
}

/** Tabs that share storage, a ledger, locks and a network, all under the test's control. */
export class Browser {
  readonly storage = new LaggingStorage();
  readonly ledger = memoryTable<LedgerRecord>();
  readonly crashLog = memoryTable<CrashRecord>();
  readonly locks = new FakeLocks();
  readonly tabs: Tab[] = [];
  readonly exchanges = new Set<Exchange>();
  readonly faults: StorageError[] = [];
  onRequest?: (exchange: Exchange) => void;

  constructor(
    readonly webLocks: boolean,
    readonly setUp: { features?: StorageFeature[]; api?: object } = {},
  ) {}

  open() {
    this.tabs.push(new Tab(this));
    return this.tabs[this.tabs.length - 1];
  }

  /** Lets every tab hear of every write. */
  async catchUp() {
    do await settle();
    while (this.tabs.filter((tab) => tab.view.catchUp()).length);
  }

  /** Ends all tabs at once, and sets localStorage back to what had reached the disk. */
  crash() {
    this.close();
    this.storage.revertToDisk();
  }

  close() {
    for (const tab of [...this.tabs]) tab.kill();
  }
}

export class Tab {
  readonly window = new EventTarget();
  readonly view: StorageView;
  readonly outbox: Outbox;
  /** A frozen tab hears no message from the others, and does not renew its lease. */
  frozen = false;
  readonly #injector: EnvironmentInjector;
  #api?: CachedHttpService<Item>;

  constructor(private readonly browser: Browser) {
    this.view = new StorageView(browser.storage, this.window);
    const locks = browser.locks.managerFor(this);
    const defaultView = Object.assign(this.window, {
      navigator: browser.webLocks ? { locks } : {},
      BroadcastChannel: browser.locks.channelClassFor(this),
    });
    const document = Object.assign(new EventTarget(), {
      defaultView,
      location,
      baseURI: location.href,
    });
    const tables = { writes: this.#whileAlive(browser.crashLog), files: memoryTable() };
    this.#injector = createEnvironmentInjector(
      [
        // Each tab gets its own root services.
        { provide: ɵINJECTOR_SCOPE, useValue: 'root' },
        { provide: DOCUMENT, useValue: document },
        { provide: LOCAL_STORAGE, useValue: this.view.storage },
        { provide: LEDGER, useValue: this.#untilFrozen(this.#whileAlive(browser.ledger)) },
        { provide: OUTBOX_TABLES, useValue: tables },
        {
          provide: HttpClient,
          useValue: new HttpClient({ handle: (request) => this.#send(request) }),
        },
        provideLocalStorage(withOutbox(), ...(browser.setUp.features ?? [])),
      ],
      TestBed.inject(EnvironmentInjector),
    );
    this.outbox = this.#injector.get(Outbox);
    this.#injector.get(StorageMonitor).errors$.subscribe((fault) => browser.faults.push(fault));
  }

  /** The service is lazy, as on a route that has not been visited. */
  get api() {
    return (this.#api ??= runInInjectionContext(this.#injector, () => {
      const store = new LocalStorageEntityService<Item>({ key: 'items', layout: recordsLayout });
      return new CachedHttpService({ url: '/api/items', store, ...this.browser.setUp.api });
    }));
  }

  /** Ends the tab with no chance to tidy up. */
  kill() {
    this.view.dead = true;
    this.browser.tabs.splice(this.browser.tabs.indexOf(this), 1);
    this.browser.locks.releaseAll(this);
    this.#injector.destroy();
    for (const exchange of this.browser.exchanges) {
      if (exchange.tab === this) this.browser.exchanges.delete(exchange);
    }
  }

  /** A tab that has died writes nothing more. */
  #whileAlive<R extends { key: string }>(table: Table<R>): Table<R> {
    return {
      update: (key, change) =>
        table.update(key, (old) => (this.view.dead ? undefined : change(old))),
      putAll: (records) => table.putAll(this.view.dead ? [] : records),
      delete: (key) => table.delete(this.view.dead ? '' : key),
      prune: (isStale) => table.prune((record) => !this.view.dead && isStale(record)),
    };
  }

  #untilFrozen(ledger: Table<LedgerRecord>): Table<LedgerRecord> {
    const update: typeof ledger.update = (key, change) =>
      ledger.update(key, (old) => (this.frozen ? undefined : change(old)));
    return { ...ledger, update };
  }

  #send(request: HttpRequest<Item>) {
    return new Observable<HttpResponse<unknown>>((subscriber) => {
      if (this.view.dead) return undefined;
      const end = (answer: unknown) => {
        if (answer instanceof HttpResponse) subscriber.next(answer);
        else subscriber.error(answer);
        subscriber.complete();
      };
      const exchange = { tab: this, request, end };
      this.browser.onRequest?.(exchange);
      this.browser.exchanges.add(exchange);
      return () => this.browser.exchanges.delete(exchange);
    });
  }
}
