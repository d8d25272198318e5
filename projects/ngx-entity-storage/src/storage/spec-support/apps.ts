import {
  createEnvironmentInjector,
  DOCUMENT,
  EnvironmentInjector,
  EnvironmentProviders,
  Provider,
  runInInjectionContext,
  ɵINJECTOR_SCOPE,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { StorageError, StorageErrorCode, StorageMonitor } from 'ngx-entity-storage';
import { FakeStorageArea } from 'ngx-entity-storage/fake';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';
import { Observable } from 'rxjs';

export type Providers = (Provider | EnvironmentProviders)[];

/** An application with root services of its own, as another tab or a reload has. */
export interface App {
  run<T>(action: () => T): T;
  readonly errors: StorageError[];
  close(): void;
}

export function startApp(window: object | null, providers: Providers = []): App {
  const injector = createEnvironmentInjector(
    [
      { provide: ɵINJECTOR_SCOPE, useValue: 'root' },
      { provide: DOCUMENT, useValue: { defaultView: window } },
      providers,
    ],
    TestBed.inject(EnvironmentInjector),
  );
  return {
    run: (action) => runInInjectionContext(injector, action),
    errors: collect(injector.get(StorageMonitor).errors$),
    close: () => injector.destroy(),
  };
}

export interface Tab extends App {
  /** Hears each of the tab's storage calls first, and may throw in its place. */
  beforeCall?: (method: string) => void;
  /** Runs `action`, and only then lets the storage events through. */
  whileStale(action: () => void): void;
}

/** An application whose `localStorage` is a tab of `area`. */
export function openTab(area: FakeStorageArea): Tab {
  const window = new EventTarget();
  let held: Event[] | undefined;
  const localStorage = area.openTab({
    dispatchEvent: (event) => (held ? !!held.push(event) : window.dispatchEvent(event)),
  });
  const tab: Tab = {
    ...startApp(Object.assign(window, { localStorage })),
    whileStale(action) {
      const events = (held = []);
      action();
      held = undefined;
      events.forEach((event) => window.dispatchEvent(event));
    },
  };
  for (const method of ['getItem', 'setItem', 'removeItem']) {
    const original = localStorage[method].bind(localStorage);
    localStorage[method] = (...args) => (tab.beforeCall?.(method), original(...args));
  }
  return tab;
}

/** Puts the TestBed on the mock. */
export function useMock(seed: Record<string, unknown> = {}, providers: Providers = []) {
  TestBed.configureTestingModule({
    providers: [provideMockStorage(undefined, { seed }), providers],
  });
  return {
    mock: TestBed.inject(MockStorageController),
    errors: collect(TestBed.inject(StorageMonitor).errors$),
  };
}

export function collect<T>(source: Observable<T>): T[] {
  const values: T[] = [];
  source.subscribe((value) => values.push(value));
  return values;
}

/** For `toThrowMatching`. */
export function fault(code: StorageErrorCode, text = '') {
  return (error: unknown) =>
    error instanceof StorageError && error.code === code && error.message.includes(text);
}

/** The codes of the faults reported so far, once they have been announced. */
export async function codesOf(errors: StorageError[]) {
  await Promise.resolve();
  return errors.map((error) => error.code);
}

/** Runs each spec of the suite under Jasmine's clock. */
export function useClock(now = 1_800_000_000_000) {
  beforeEach(() => jasmine.clock().install().mockDate(new Date(now)));
  afterEach(() => jasmine.clock().uninstall());
}
