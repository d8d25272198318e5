import { TestBed } from '@angular/core/testing';
import { StorageError, StorageMonitor } from 'ngx-entity-storage';
import { provideMockStorage } from 'ngx-entity-storage/testing';
import { bolt, openStore } from '../../entities/spec-support/stores';
import { codesOf, fault, useMock } from '../spec-support/apps';

describe('StorageMonitor', () => {
  it('counts two bytes for each unit of every key and value', () => {
    useMock({ a: '😀', length: 'xy', '': '' });
    expect(TestBed.inject(StorageMonitor).usedBytes()).toBe(2 * (3 + 8));
  });

  it('prints a fault once while nobody subscribes to errors$', async () => {
    const print = spyOn(console, 'error');
    TestBed.configureTestingModule({
      providers: provideMockStorage(100, { seed: { items: '[' } }),
    });
    openStore().getAll();
    openStore().getAll();
    await Promise.resolve();
    expect(print).toHaveBeenCalledOnceWith(jasmine.any(StorageError));
  });

  it('prints nothing when there is a subscriber, who never hears in the middle of a read', async () => {
    const print = spyOn(console, 'error');
    const { errors } = useMock({ items: '[' });
    openStore().getAll();
    expect(errors).toEqual([]);
    expect(await codesOf(errors)).toEqual(['corrupt']);
    expect(errors[0].cause).toBeInstanceOf(SyntaxError);
    expect(print).not.toHaveBeenCalled();
  });

  it('leaves out a fault that is thrown, which has its key, cause and advice', async () => {
    const { mock, errors } = useMock();
    const cause = new Error('The disk is gone');
    mock.failNextWrite(cause);
    expect(() => openStore().add(bolt)).toThrowMatching(
      (error: StorageError) =>
        fault('unavailable', 'The disk is gone). Check that')(error) &&
        error.cause === cause &&
        error.key === 'items' &&
        error.name === 'StorageError',
    );
    expect(await codesOf(errors)).toEqual([]);
  });
});
