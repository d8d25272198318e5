import {
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  Injector,
  isSignal,
  model,
  signal,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { By } from '@angular/platform-browser';
import { SESSION_STORAGE, storedSignal } from 'ngx-entity-storage';
import { codesOf, fault, useMock } from '../storage/spec-support/apps';
import { openValue } from './spec-support/open-value';

@Component({ selector: 'lib-counter', template: '' })
class Counter {
  readonly count = model(0);
}

@Component({
  imports: [Counter],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `<lib-counter [(count)]="count" />{{ count() }}`,
})
class Page {
  readonly count = storedSignal('value', 1);
}

describe('storedSignal', () => {
  it('writes nothing until it is set, and then plain JSON at once', () => {
    const { mock } = useMock();
    const theme = openValue('light');
    expect(theme()).toBe('light');
    expect(mock.local.setItem).not.toHaveBeenCalled();
    theme.set('light');
    expect(mock.local.setItem).toHaveBeenCalledOnceWith('value', '"light"');
  });

  it('updates from what is stored now, even before the event has come', () => {
    const { mock } = useMock();
    const count = openValue(0);
    count.update((value) => value + 1);
    mock.holdEvents();
    mock.otherTab().setItem('value', '10');
    count.update((value) => value + 1);
    expect([count(), mock.snapshot()]).toEqual([11, { value: '11' }]);
  });

  it('shows the initial value after remove() or set(undefined), also on full storage', () => {
    const { mock } = useMock({ value: '1', other: '2' });
    mock.fill();
    const [first, second] = [openValue(0), openValue<number | undefined>(0, {}, 'other')];
    first.remove();
    second.set(undefined);
    expect([first(), second(), mock.snapshot()]).toEqual([0, 0, {}]);
  });

  it('throws and keeps the old value if a set cannot be stored', () => {
    const { mock } = useMock({ value: { list: [1] } });
    const value = openValue<{ list: unknown[] }>({ list: [] });
    mock.fill();
    const grow = (old) => (old.list.push(2), old);
    expect(() => value.update(grow)).toThrowMatching(fault('quota'));
    expect(() => value.set({ list: [NaN] })).toThrowMatching(fault('invalid', 'list.0'));
    expect(() => value.update(() => JSON.parse(''))).toThrowError(SyntaxError);
    expect([value(), openValue({})()]).toEqual([{ list: [1] }, { list: [1] }]);
  });

  it('reports what a reload would, not the object that was passed in', () => {
    useMock();
    const [value, given] = [openValue<object>({}), { at: new Date(0), list: [1] }];
    value.set(given);
    given.list.push(2);
    expect(value()).toEqual({ at: '1970-01-01T00:00:00.000Z', list: [1] });
  });

  it('stores its own object after that was edited in place', () => {
    const { mock } = useMock({ value: [1] });
    const list = openValue<number[]>([]);
    const size = computed(() => list().length);
    expect(size()).toBe(1);
    list().push(2);
    list.set(list());
    expect([size(), mock.snapshot()]).toEqual([2, { value: '[1,2]' }]);
  });

  it('keeps its identity while the data is the same', () => {
    const { mock } = useMock({ value: [1] });
    const list = openValue<number[]>([]);
    const first = list();
    list.set([1]);
    mock.otherTab().setItem('value', '[ 1 ]');
    expect(list()).toBe(first);
  });

  it('follows other tabs and siblings, with no write back', () => {
    const { mock } = useMock();
    const [theme, sibling] = [openValue('light'), openValue('light')];
    const readonly = theme.asReadonly();
    expect(readonly()).toBe('light');
    mock.otherTab().setItem('value', '"dark"');
    expect(readonly()).toBe('dark');
    mock.otherTab().clear();
    expect(readonly()).toBe('light');
    expect(mock.local.setItem).not.toHaveBeenCalled();
    sibling.set('blue');
    expect([readonly(), isSignal(readonly), 'set' in readonly]).toEqual(['blue', true, false]);
  });

  it('can be written from an effect, which does not come to depend on it', () => {
    useMock();
    const [step, total] = [signal(1), openValue(0)];
    TestBed.runInInjectionContext(() =>
      effect(() => {
        const amount = step();
        total.update((value) => value + amount);
      }),
    );
    TestBed.tick();
    step.set(10);
    TestBed.tick();
    TestBed.tick();
    expect(total()).toBe(11);
  });

  it('works in a two-way binding under OnPush', async () => {
    const { mock } = useMock({ value: '2' });
    const fixture = TestBed.createComponent(Page);
    await fixture.whenStable();
    const counter = fixture.debugElement.query(By.directive(Counter)).componentInstance;
    expect(counter.count()).toBe(2);
    counter.count.set(3);
    expect(mock.snapshot()).toEqual({ value: '3' });
    mock.otherTab().setItem('value', '4');
    await fixture.whenStable();
    expect(fixture.nativeElement.textContent).toBe('4');
  });

  it('uses the storage that it is given', () => {
    const { mock } = useMock({ value: '5' });
    const step = openValue(1, { storage: SESSION_STORAGE });
    step.update((value) => value + 1);
    expect([mock.session.getItem('value'), mock.snapshot()]).toEqual(['2', { value: '5' }]);
  });

  it('needs an injection context or an injector, and a key', () => {
    useMock({ value: '5' });
    expect(() => storedSignal('value', 0)).toThrowError(/injection context/);
    expect(storedSignal('value', 0, { injector: TestBed.inject(Injector) })()).toBe(5);
    expect(() => openValue(0, {}, '')).toThrowMatching(fault('invalid', 'key'));
  });

  it('gives the initial value and reports it if storage cannot be read', async () => {
    const { mock, errors } = useMock({ value: '5' });
    mock.local.getItem.and.throwError('Denied');
    const value = openValue(0);
    expect(value()).toBe(0);
    expect(await codesOf(errors)).toEqual(['unavailable']);
    expect(() => value.set(1)).toThrowMatching(fault('unavailable'));
  });
});
