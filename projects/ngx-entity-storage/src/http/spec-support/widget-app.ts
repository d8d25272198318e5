import { provideHttpClient, withInterceptors } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import {
  CachedHttpService,
  Connectivity,
  LocalStorageEntityService,
  provideLocalStorage,
  StorageError,
  StorageMonitor,
} from 'ngx-entity-storage';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';
import { Observable } from 'rxjs';

export interface Widget {
  id: number | string;
  name: string;
  stock?: number;
  parent?: unknown;
}

export const API = '/api/widgets';
export const bolt: Widget = { id: 1, name: 'bolt' };
export const nut: Widget = { id: 2, name: 'nut' };

export function widgetService(apiOptions = {}, storeOptions = {}) {
  return TestBed.runInInjectionContext(() => {
    const store = new LocalStorageEntityService<Widget>({ key: 'widgets', ...storeOptions });
    return { store, api: new CachedHttpService<Widget>({ url: API, store, ...apiOptions }) };
  });
}

/** Starts an application on the mock, with no service yet. */
export function startBare(options: Record<string, object | string | boolean | undefined> = {}) {
  const {
    features = [],
    interceptors = [],
    providers = [],
    seed,
    scenario,
    recovery,
  } = Object(options);
  TestBed.resetTestingModule().configureTestingModule({
    providers: [
      provideHttpClient(withInterceptors(interceptors)),
      provideHttpClientTesting(),
      provideLocalStorage(...features),
      provideMockStorage(undefined, { seed, scenario, recovery }),
      providers,
    ],
  });
  const monitor = TestBed.inject(StorageMonitor);
  const faults: StorageError[] = [];
  monitor.errors$.subscribe((fault) => faults.push(fault));
  return {
    monitor,
    faults,
    http: TestBed.inject(HttpTestingController),
    mock: TestBed.inject(MockStorageController),
    connectivity: TestBed.inject(Connectivity),
  };
}

export function startApp(options: Parameters<typeof startBare>[0] = {}) {
  return { ...startBare(options), ...widgetService(options['api'], options['store']) };
}

/** Subscribes, and records how the observable ends. */
export function watch<T>(source: Observable<T>) {
  const seen = { values: [] as T[], error: undefined as unknown, done: false };
  const subscription = source.subscribe({
    next: (value) => seen.values.push(value),
    error: (error) => (seen.error = error),
    complete: () => (seen.done = true),
  });
  return Object.assign(seen, { stop: () => subscription.unsubscribe() });
}

/** Ends a request with a status. 0 is no network. */
export function answer(request, status: number, body: unknown = null, headers = {}) {
  if (status) request.flush(body, { status, statusText: 'Answer', headers });
  else request.error(new ProgressEvent('error'));
}

export const having = (fields) => jasmine.objectContaining(fields);

/** Lets all promises settle. It works under a mock clock. */
export function settle() {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

export function useMockClock() {
  beforeEach(() => jasmine.clock().install().mockDate(new Date('2031-03-04T05:06:07Z')));
  afterEach(() => {
    TestBed.resetTestingModule();
    jasmine.clock().uninstall();
  });
}

export async function pass(milliseconds: number) {
  await settle();
  jasmine.clock().tick(milliseconds);
  await settle();
}
