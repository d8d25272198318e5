import {
  HttpClient,
  HttpErrorResponse,
  HttpHeaders,
  HttpParams,
  HttpRequest,
  HttpResponse,
} from '@angular/common/http';
import { DOCUMENT, ɵEffectScheduler } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  applyPushes,
  CachedHttpService,
  IndexedDbEntityService,
  LOCAL_STORAGE,
  LocalStorageEntityService,
  provideLocalStorage,
  recordsLayout,
  syncedResource,
  withIndexedDb,
  withOutbox,
} from 'ngx-entity-storage';
import { Observable, Subject } from 'rxjs';
import { MockDatabase } from '../../../testing/mock-database';
import { provideMockPlatform } from '../../../testing/mock-platform';
import { pass, settle, Widget } from '../../http/spec-support/widget-app';
import { FakeLocks } from '../../outbox/spec-support/fake-locks';
import { LaggingStorage, StorageView } from '../../outbox/spec-support/lagging-storage';
import { startApp } from '../../storage/spec-support/apps';
import { RECOVERY, WEB_LOCKS } from '../../storage/tokens';

const PAGE_SIZE = 3;

/** A collection that pages by id, and tells of changes and deletions since a time. */
export class Server {
  readonly rows = new Map<number, { row?: Widget; changedAt: number }>();
  /** Each change takes two minutes, so that the overlap of a pass hides nothing. */
  #now = Date.UTC(2040, 0);

  change(id: number, row: Widget | undefined) {
    this.rows.set(id, { row, changedAt: this.#now });
    this.#now += 120_000;
  }

  list(): Widget[] {
    return [...this.rows.values()].flatMap(({ row }) => row ?? []);
  }

  answer(params: HttpParams) {
    const [since, after] = [params.get('since'), Number(params.get('after'))];
    const found = [...this.rows]
      .filter(
        ([id, { row, changedAt }]) => id > after && (since ? changedAt >= Number(since) : row),
      )
      .sort(([id], [other]) => id - other);
    const page = found.slice(0, PAGE_SIZE);
    const rows = page.map(([id, { row }]) => row ?? { deleted: id });
    const next = found.length > PAGE_SIZE ? `?after=${page[PAGE_SIZE - 1][0]}` : null;
    const headers = new HttpHeaders({ Date: new Date(this.#now).toUTCString() });
    return new HttpResponse({ body: { rows, next }, headers });
  }
}

/** A read that the server has answered, and whose answer is on its way. */
interface Answer {
  readonly tab: Tab;
  readonly query: string;
  arrive(): void;
  cut(): void;
}

/** Tabs that share lagging storage, a database and a server, which never answers a write. */
export class Browser {
  readonly server = new Server();
  readonly storage = new LaggingStorage();
  readonly database = new MockDatabase();
  readonly locks = new FakeLocks();
  readonly answers: Answer[] = [];
  readonly tabs: Tab[] = [];

  constructor(readonly options: { indexedDb: boolean; webLocks: boolean }) {}

  open() {
    this.tabs.push(new Tab(this));
    return this.tabs[this.tabs.length - 1];
  }

  /** Runs the effects and short timers, and lets every tab hear of every write. */
  async catchUp() {
    do {
      TestBed.tick();
      await settle();
    } while (this.tabs.filter((tab) => tab.view.catchUp()).length);
    await pass(100);
  }

  /** Answers reads until no tab is loading. */
  async finishPasses() {
    for (let step = 0; step < 200; step++) {
      await this.catchUp();
      if (!this.tabs.some((tab) => tab.resource.isLoading())) return;
      this.answers[0]?.arrive();
    }
    throw new Error('A pass does not end.');
  }

  close() {
    for (const tab of [...this.tabs]) tab.close();
  }
}

export class Tab {
  readonly frozen = false;
  readonly window = Object.assign(new EventTarget(), { navigator: {} });
  readonly view: StorageView;
  readonly store: LocalStorageEntityService<Widget> | IndexedDbEntityService<Widget>;
  readonly api: CachedHttpService<Widget>;
  readonly resource: ReturnType<typeof syncedResource<Widget>>;
  readonly pushes = new Subject<object>();
  readonly #app: ReturnType<typeof startApp>;

  constructor(private readonly browser: Browser) {
    const { indexedDb, webLocks } = browser.options;
    const { window } = this;
    this.view = new StorageView(browser.storage, window);
    browser.database.attach(this.view.storage, {});
    const handle = (request: HttpRequest<unknown>) => this.#send(request);
    const app = (this.#app = startApp(window, [
      provideLocalStorage(withIndexedDb(), withOutbox()),
      provideMockPlatform(),
      {
        provide: DOCUMENT,
        useValue: Object.assign(new EventTarget(), { defaultView: window, location }),
      },
      { provide: RECOVERY, useValue: false },
      { provide: WEB_LOCKS, useValue: webLocks ? browser.locks.managerFor(this) : null },
      { provide: LOCAL_STORAGE, useValue: this.view.storage },
      { provide: HttpClient, useValue: new HttpClient({ handle }) },
      { provide: ɵEffectScheduler, useValue: TestBed.inject(ɵEffectScheduler) },
    ]));

    const store = (this.store = app.run(() =>
      indexedDb
        ? new IndexedDbEntityService<Widget>({ key: 'widgets' })
        : new LocalStorageEntityService<Widget>({ key: 'widgets', layout: recordsLayout }),
    ));
    this.api = app.run(
      () => new CachedHttpService({ url: '/api/widgets', store, listPath: 'rows' }),
    );
    this.resource = app.run(() =>
      syncedResource(this.api, {
        next: ({ response }) => (response.body as { next: string }).next,
        changesQuery: ({ since }) => since && { since: since.getTime() },
        deletedId: (row) => (row as { deleted?: number }).deleted,
        fullSyncEvery: 1_000_000,
      }),
    );
    applyPushes(this.api, this.pushes).subscribe();
  }

  /** Ends the tab with no chance to store anything more in localStorage. */
  close() {
    this.view.dead = true;
    this.browser.tabs.splice(this.browser.tabs.indexOf(this), 1);
    this.browser.locks.releaseAll(this);
    this.#app.close();
  }

  #send({ method, params }: HttpRequest<unknown>) {
    const { answers, server } = this.browser;
    return new Observable<HttpResponse<unknown>>((subscriber) => {
      if (method !== 'GET') return undefined;
      const response = server.answer(params);
      const answer = {
        tab: this,
        query: params.toString(),
        arrive: () => [subscriber.next(response), subscriber.complete()],
        cut: () => subscriber.error(new HttpErrorResponse({ status: 0 })),
      };
      answers.push(answer);
      return () => void answers.splice(answers.indexOf(answer), 1);
    });
  }
}
