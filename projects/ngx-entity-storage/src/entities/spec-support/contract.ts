import { TestBed } from '@angular/core/testing';
import { LOCAL_STORAGE, SESSION_STORAGE, StorageError, StorageMonitor } from 'ngx-entity-storage';
import { fillStorage } from 'ngx-entity-storage/fake';
import { collect, startApp, useMock } from '../../storage/spec-support/apps';
import { describeLayouts, Item, Options, Store } from './stores';

/** One kind of storage, made ready for one spec. */
interface Backend {
  readonly storage: Storage;
  readonly errors: StorageError[];
  readonly otherTab: Storage;
  /** Settles once the events of the other tab's writes have arrived. */
  delivered(): Promise<void>;
  fill(): void;
  /** Starts to count the application's writes. */
  countWrites(): () => number;
  close?(): void;
}

export interface World extends Backend {
  open(options?: Options): Store;
  /** The same collection, as another tab has it. */
  openElsewhere(options?: Options): Store;
  /** What a new page finds. */
  reload(options?: Options): Item[];
  snapshot(): Record<string, string | null>;
}

const WRITES = ['setItem', 'removeItem', 'clear'] as const;

const BACKENDS = [
  { name: 'localStorage', token: LOCAL_STORAGE, start: () => real('localStorage') },
  { name: 'sessionStorage', token: SESSION_STORAGE, start: () => real('sessionStorage') },
  { name: 'the mock', token: LOCAL_STORAGE, start: mocked },
];

/** Declares a suite for each layout on each storage. `world` is renewed before each spec. */
export function describeContract(title: string, suite: (world: World) => void) {
  for (const { name, token, start } of BACKENDS) {
    describeLayouts(`${title}, on ${name}`, (open) => {
      const world = {} as World;
      const appOn = (storage: Storage) => startApp(null, [{ provide: token, useValue: storage }]);
      beforeEach(() => Object.assign(world, start()));
      afterEach(() => world.close?.());
      world.open = (options) => open({ storage: token, ...options });
      world.openElsewhere = (options) =>
        open({ storage: token, ...options }, appOn(world.otherTab));
      world.reload = (options) =>
        open({ storage: token, ...options }, appOn(world.storage)).getAll();
      world.snapshot = () => ({ ...world.storage });
      suite(world);
    });
  }
}

function mocked(): Backend {
  const { mock, errors } = useMock();
  return {
    storage: mock.local,
    errors,
    otherTab: mock.otherTab(),
    delivered: async () => undefined,
    fill: () => mock.fill(),
    countWrites: () => counter(WRITES.map((name) => mock.local[name])),
  };
}

/** A frame shares both storages with its page, and its writes raise real events there. */
let frame: HTMLIFrameElement | undefined;

function real(type: 'localStorage' | 'sessionStorage'): Backend {
  const storage = window[type];
  frame ??= document.body.appendChild(document.createElement('iframe'));
  const otherTab = frame.contentWindow![type];
  storage.clear();
  return {
    storage,
    errors: collect(TestBed.inject(StorageMonitor).errors$),
    otherTab,
    delivered: () => lastEvent(otherTab),
    fill() {
      // Real storage is slow with megabytes, so the search gets only the last of the room.
      storage.setItem('bulk', 'x'.repeat(5_240_000));
      fillStorage(storage);
    },
    countWrites: () =>
      counter(WRITES.map((name) => spyOn(Storage.prototype, name).and.callThrough())),
    close: () => storage.clear(),
  };
}

/** Events arrive in order, so that of one more write marks the end. */
function lastEvent(otherTab: Storage) {
  return new Promise<void>((resolve) => {
    addEventListener('storage', function listener({ key, newValue }) {
      if (key !== 'marker' || newValue !== null) return;
      removeEventListener('storage', listener);
      resolve();
    });
    otherTab.setItem('marker', '1');
    otherTab.removeItem('marker');
  });
}

function counter(spies: Pick<jasmine.Spy, 'calls'>[]) {
  spies.forEach((spy) => spy.calls.reset());
  return () => spies.reduce((sum, spy) => sum + spy.calls.count(), 0);
}
