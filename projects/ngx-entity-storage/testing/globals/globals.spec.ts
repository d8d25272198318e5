import {
  createEnvironmentInjector,
  DestroyRef,
  EnvironmentInjector,
  Injectable,
  NgModule,
  OnDestroy,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { isQuotaExceededError, isStorageAvailable, LOCAL_STORAGE } from 'ngx-entity-storage';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';

const descriptors = () =>
  ['localStorage', 'sessionStorage'].map((name) => Object.getOwnPropertyDescriptor(window, name));

@Injectable({ providedIn: 'root' })
class Session {
  readonly token = localStorage.getItem('token');
}

@NgModule()
class StartupModule {
  readonly token = localStorage.getItem('token');
}

@Injectable({ providedIn: 'root' })
class Fragile implements OnDestroy {
  ngOnDestroy() {
    throw new Error('Teardown failed');
  }
}

describe('provideMockStorage({ globals: true })', () => {
  const providers = provideMockStorage({ globals: true, seed: { token: 'seeded' } });
  let real: unknown;
  beforeEach(() => (real = descriptors()));

  it('is the storage of code that injects nothing', () => {
    const realStorage = localStorage;
    TestBed.configureTestingModule({ providers });
    expect(TestBed.inject(Session).token).toBe('seeded');
    const mock = TestBed.inject(MockStorageController);

    window.localStorage.setItem('own', '1');
    sessionStorage.setItem('own', '2');
    mock.fill();

    expect(TestBed.inject(LOCAL_STORAGE)).toBe(localStorage);
    expect(mock.local.setItem).toHaveBeenCalledOnceWith('own', '1');
    expect(mock.session.setItem).toHaveBeenCalledOnceWith('own', '2');
    expect(() => localStorage.setItem('own', '12')).toThrowMatching(isQuotaExceededError);
    expect(realStorage.getItem('own')).toBeNull();
  });

  it("is in place for an imported NgModule's constructor", () => {
    TestBed.configureTestingModule({ imports: [StartupModule], providers });

    expect(TestBed.inject(StartupModule).token).toBe('seeded');
  });

  it('is still in place for the hooks of the teardown', () => {
    TestBed.configureTestingModule({ providers });
    const mock = TestBed.inject(MockStorageController);
    TestBed.inject(DestroyRef).onDestroy(() => localStorage.removeItem('token'));

    TestBed.resetTestingModule();

    expect(mock.snapshot()).toEqual({});
  });

  it("throws as the browser does in the scenario 'blocked'", () => {
    TestBed.configureTestingModule({
      providers: [provideMockStorage({ globals: true, scenario: 'blocked' })],
    });

    expect(() => TestBed.inject(Session)).toThrowError(/denied/);
    expect([isStorageAvailable(), isStorageAvailable('sessionStorage')]).toEqual([false, false]);
    TestBed.resetTestingModule();
    expect(descriptors() as unknown).toEqual(real);
  });

  for (const destroyAfterEach of [true, false]) {
    it(`ends with the reset, where destroyAfterEach is ${destroyAfterEach}`, () => {
      TestBed.configureTestingModule({ providers, teardown: { destroyAfterEach } });
      TestBed.inject(Session);
      expect(descriptors() as unknown).not.toEqual(real);

      TestBed.resetTestingModule();

      expect(descriptors() as unknown).toEqual(real);
    });
  }

  it('ends with a reset that throws', () => {
    TestBed.configureTestingModule({ providers }).inject(Fragile);

    expect(() => TestBed.resetTestingModule()).toThrowError('Teardown failed');

    expect(descriptors() as unknown).toEqual(real);
  });

  it('ends with its injector, in whatever order two are destroyed', () => {
    const root = TestBed.inject(EnvironmentInjector);
    const first = createEnvironmentInjector(providers, root);
    const second = createEnvironmentInjector(providers, root);

    first.destroy();
    expect(localStorage).toBe(second.get(LOCAL_STORAGE));
    second.destroy();

    expect(descriptors() as unknown).toEqual(real);
  });

  it('is off by default', () => {
    TestBed.configureTestingModule({ providers: [provideMockStorage({})] }).inject(LOCAL_STORAGE);

    expect(descriptors() as unknown).toEqual(real);
  });
});
