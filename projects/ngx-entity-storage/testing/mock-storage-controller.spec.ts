import { TestBed } from '@angular/core/testing';
import { isQuotaExceededError } from 'ngx-entity-storage';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';

describe('MockStorageController', () => {
  let mock: MockStorageController;
  let heard: unknown[];
  const listener = (event) => event.storageArea === mock.local && heard.push(event.newValue);

  beforeEach(() => {
    TestBed.configureTestingModule({ providers: [provideMockStorage(100, { seed: { a: 'b' } })] });
    mock = TestBed.inject(MockStorageController);
    heard = [];
    addEventListener('storage', listener);
  });
  afterEach(() => removeEventListener('storage', listener));

  it('fills local storage until that is undone', () => {
    const undo = mock.fill();
    expect(() => mock.local.setItem('a', 'bc')).toThrowMatching(isQuotaExceededError);
    mock.session.setItem('a', 'bc');
    expect(mock.snapshot()).toEqual({ a: 'b' });

    undo();

    expect(() => mock.local.setItem('a', 'bc')).not.toThrow();
  });

  it('sets the quota to the byte', () => {
    mock.setQuota(mock.usedBytes + 1);
    expect(() => mock.local.setItem('a', 'bc')).toThrowMatching(isQuotaExceededError);

    mock.setQuota(mock.usedBytes + 2);

    expect(() => mock.local.setItem('a', 'bc')).not.toThrow();
  });

  it("fails one of the app's writes for each call, and none of another tab's", () => {
    mock.failNextWrite();
    mock.failNextWrite(new Error('custom'));
    mock.otherTab().setItem('a', 'other');

    expect(() => mock.local.setItem('a', '1')).toThrowMatching(isQuotaExceededError);
    expect(() => mock.local.setItem('a', '2')).toThrowError('custom');
    expect(mock.snapshot()).toEqual({ a: 'other' });
    mock.local.setItem('a', '3');
    expect(mock.local.setItem).toHaveBeenCalledTimes(3);
  });

  it("tells the app of another tab's write at once, and not of its own", () => {
    mock.local.setItem('a', 'own');
    mock.otherTab().setItem('a', 'other');

    expect(heard).toEqual(['other']);
  });

  it('holds events, but not reads, until every hold is released', () => {
    const [first, second] = [mock.holdEvents(), mock.holdEvents()];
    mock.otherTab().setItem('a', '1');
    mock.otherTab().setItem('a', '2');
    first();
    first();
    expect([heard, mock.local.getItem('a')]).toEqual([[], '2']);

    second();

    expect(heard).toEqual(['1', '2']);
  });

  it('leaves no calls on the spies', () => {
    mock.fill()();
    mock.failNextWrite();
    mock.otherTab().clear();
    mock.snapshot();

    for (const name of ['getItem', 'setItem', 'removeItem', 'clear', 'key']) {
      expect(mock.local[name]).withContext(name).not.toHaveBeenCalled();
    }
  });
});
