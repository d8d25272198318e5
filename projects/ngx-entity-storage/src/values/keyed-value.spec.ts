import { Component, input, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { storedSignal, StoredSignalOptions } from 'ngx-entity-storage';
import { codesOf, fault, useClock, useMock } from '../storage/spec-support/apps';

@Component({ template: '{{ scroll() }}' })
class Article {
  readonly id = input.required<number>();
  readonly scroll = storedSignal(() => `scroll.${this.id()}`, 0);
}

function openKeyed<T>(initial: T, options?: StoredSignalOptions<T>) {
  const key = signal('a');
  return { key, value: TestBed.runInInjectionContext(() => storedSignal(key, initial, options)) };
}

describe('A stored signal whose key is a function', () => {
  it('follows a required input, and stores nothing for that', async () => {
    const { mock } = useMock({ 'scroll.1': '10', 'scroll.3': '30' });
    const fixture = TestBed.createComponent(Article);
    const shown: string[] = [];
    for (const id of [1, 2, 3, 1]) {
      fixture.componentRef.setInput('id', id);
      await fixture.whenStable();
      shown.push(fixture.nativeElement.textContent);
    }
    expect(shown).toEqual(['10', '0', '30', '10']);
    expect(mock.local.setItem).not.toHaveBeenCalled();
  });

  it('writes to the current key, with no read in between', () => {
    const { mock } = useMock({ b: '5', c: '7' });
    const { key, value } = openKeyed(0);
    value.set(1);
    key.set('b');
    value.update((count) => count + 1);
    key.set('c');
    value.remove();
    expect(mock.snapshot()).toEqual({ a: '1', b: '6' });
  });

  it('stores an update under the key that it read, if the key changes meanwhile', () => {
    const { mock } = useMock({ a: '10', b: '20' });
    const { key, value } = openKeyed(0);
    value.update((count) => {
      key.set('b');
      value();
      return count + 1;
    });
    expect([value(), mock.snapshot()]).toEqual([20, { a: '11', b: '20' }]);
  });

  it('follows other tabs on the current key only', () => {
    const { mock } = useMock();
    const { key, value } = openKeyed(0);
    value();
    key.set('b');
    mock.otherTab().setItem('a', '1');
    expect(value()).toBe(0);
    mock.otherTab().setItem('b', '2');
    expect(value()).toBe(2);
  });

  it('shows no edit in place under the next key', () => {
    useMock();
    const { key, value } = openKeyed({ note: '' });
    value().note = 'typed';
    key.set('b');
    expect(value()).toEqual({ note: '' });
  });

  it('names the current key in a fault', async () => {
    const { errors } = useMock({ b: '{' });
    const { key, value } = openKeyed(0);
    value();
    key.set('b');
    expect([value(), await codesOf(errors), errors[0].key]).toEqual([0, ['corrupt'], 'b']);
  });

  it('throws while its key is invalid, and then recovers', () => {
    const { mock } = useMock({ a: '1' });
    const { key, value } = openKeyed(0);
    value();
    for (const invalid of ['', '@nes/probe', undefined as never]) {
      key.set(invalid);
      expect(value).toThrowMatching(fault('invalid', 'key'));
      expect(() => value.set(2)).toThrowMatching(fault('invalid', 'key'));
    }
    mock.otherTab().setItem('a', '3');
    key.set('a');
    expect([value(), mock.snapshot()]).toEqual([3, { a: '3' }]);
  });

  describe('with a ttl', () => {
    useClock();

    it("expires at the current key's time", () => {
      useMock();
      const { key, value } = openKeyed(0, { ttl: 100 });
      value.set(1);
      jasmine.clock().tick(60);
      key.set('b');
      value.set(2);
      jasmine.clock().tick(60);
      expect(value()).toBe(2);
      jasmine.clock().tick(40);
      expect(value()).toBe(0);
    });
  });
});
