import {
  ChangeDetectionStrategy,
  Component,
  computed,
  createEnvironmentInjector,
  effect,
  EnvironmentInjector,
  Injectable,
  input,
  runInInjectionContext,
  signal,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { LocalStorageEntityService, recordsLayout } from 'ngx-entity-storage';
import { MockStorageController } from 'ngx-entity-storage/testing';
import { collect, fault, useMock } from '../storage/spec-support/apps';
import { bolt, describeLayouts, Item, nut, openStore, Store } from './spec-support/stores';

@Component({
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `{{ store().entities().length }}:{{ store().getById(1)?.['name'] }}`,
})
class Summary {
  readonly store = input.required<Store>();
}

describeLayouts('An entity service among signals', (open) => {
  let mock: MockStorageController;
  let store: Store;
  beforeEach(() => {
    mock = useMock().mock;
    store = open();
  });

  it('has reads that a computed follows', () => {
    const id = signal(1);
    const [one, all] = [computed(() => store.getById(id())), computed(() => store.getAll())];
    expect([one(), all()]).toEqual([null, []]);
    store.addMany([bolt, nut]);
    expect([one(), all()]).toEqual([bolt, [bolt, nut]]);
    id.set(2);
    expect(one()).toEqual(nut);
    mock.otherTab().clear();
    expect([one(), all()]).toEqual([null, []]);
  });

  it('updates an OnPush view, and announces nothing in mid-render', async () => {
    const changes = collect(store.changes$);
    const fixture = TestBed.createComponent(Summary);
    fixture.componentRef.setInput('store', store);
    mock.local.setItem('items', JSON.stringify([bolt]));
    fixture.detectChanges();
    expect(changes).toEqual([]);
    await Promise.resolve();
    await fixture.whenStable();
    expect(fixture.nativeElement.textContent).toBe('1:bolt');
    expect(changes.length).toBe(1);
    mock.otherTab().clear();
    await fixture.whenStable();
    expect(fixture.nativeElement.textContent).toBe('0:');
  });

  it('has writes that track nothing, not even what a schema or subscriber reads', () => {
    const [name, other] = [signal('a'), signal(0)];
    const checked = open({ schema: (value): value is Item => other() >= 0 && !!value });
    const writes = jasmine.createSpy().and.callFake(() => {
      checked.setAll([bolt]);
      checked.add({ id: 2, name: name() });
      checked.update(1, { size: 1 });
      checked.remove(1);
      checked.entities$.subscribe(() => other());
    });
    TestBed.runInInjectionContext(() => effect(writes));
    TestBed.tick();
    store.clear();
    other.set(1);
    TestBed.tick();
    expect(writes).toHaveBeenCalledTimes(1);
    name.set('b');
    TestBed.tick();
    expect(store.entities()).toEqual([{ id: 2, name: 'b' }]);
  });

  it('does not give a new subscriber a change that a read had found before', async () => {
    const early = collect(store.changes$);
    mock.local.setItem('items', JSON.stringify([bolt]));
    store.getAll();
    const [late, lists] = [collect(store.changes$), collect(store.entities$)];
    await Promise.resolve();
    expect([early.length, late.length, lists]).toEqual([1, 0, [[bolt]]]);
  });

  it("has every sibling's signal up to date before a subscriber is called", () => {
    const sibling = open();
    sibling.entities();
    const seen: unknown[] = [];
    store.changes$.subscribe(() => seen.push(store.entities(), sibling.entities()));
    store.add(bolt);
    expect(seen).toEqual([[bolt], [bolt]]);
  });

  it('erases nothing when it writes before the events of another tab have come', () => {
    const changes = collect(store.changes$);
    const release = mock.holdEvents();
    mock.otherTab().setItem('items', JSON.stringify([nut]));
    store.add(bolt);
    release();
    expect(open().getAll()).toEqual([nut, bolt]);
    expect(changes.map(({ origin }) => origin)).toEqual(['external', 'local']);
  });
});

describe('Creating an entity service', () => {
  it('works as an injectable subclass, which reads nothing until it is used', () => {
    @Injectable({ providedIn: 'root' })
    class Items extends LocalStorageEntityService<Item> {
      constructor() {
        super({ key: 'items' });
      }
    }
    const { mock } = useMock({ items: [bolt] });
    const items = TestBed.inject(Items);
    expect(mock.local.getItem).not.toHaveBeenCalled();
    expect(items.entities()).toEqual([bolt]);
  });

  it('needs an injection context', () => {
    expect(() => new LocalStorageEntityService({ key: 'items' })).toThrowError(/injection context/);
  });

  it('refuses options that make no sense, by name', () => {
    useMock();
    const bad = { key: ['', undefined, 5], version: [0, 1.5, '2'], ttl: [0, -1, NaN, '5'] };
    for (const [name, values] of Object.entries({ ...bad, layout: ['records'] })) {
      for (const value of values) {
        expect(() => openStore({ [name]: value })).toThrowMatching(fault('invalid', name));
      }
    }
  });

  it('ties it to its injector, with which it completes and stops listening', () => {
    const { mock } = useMock();
    const injector = createEnvironmentInjector([], TestBed.inject(EnvironmentInjector));
    const options = { key: 'items', layout: recordsLayout };
    const store = runInInjectionContext(injector, () => new LocalStorageEntityService(options));
    const complete = jasmine.createSpy();
    store.changes$.subscribe({ complete });
    store.entities$.subscribe({ complete });
    injector.destroy();
    mock.local.getItem.calls.reset();
    mock.otherTab().setItem('items', '[]');
    expect(complete).toHaveBeenCalledTimes(2);
    expect(mock.local.getItem).not.toHaveBeenCalled();
  });
});
