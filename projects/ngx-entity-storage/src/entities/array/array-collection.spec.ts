import { fault, useMock } from '../../storage/spec-support/apps';
import { bolt, nut, openStore } from '../spec-support/stores';

describe('The array layout', () => {
  it('makes exactly one setItem of the JSON for a write, and a removeItem for clear()', () => {
    const { mock } = useMock({ items: JSON.stringify([bolt], null, 2) });
    const store = openStore();
    store.add(nut);
    store.removeMany([1, 2]);
    store.clear();
    expect(mock.local.setItem.calls.allArgs()).toEqual([
      ['items', JSON.stringify([bolt, nut])],
      ['items', '[]'],
    ]);
    expect(mock.local.removeItem).toHaveBeenCalledOnceWith('items');
    expect(mock.local.clear).not.toHaveBeenCalled();
  });

  it('copies unreadable text before replacing it, and takes the copy back if that fails', () => {
    const { mock } = useMock({ items: '[{' });
    const store = openStore();
    mock.setQuota(mock.usedBytes + 2 * 'items:corrupt[{'.length);
    expect(() => store.add(bolt)).toThrowMatching(fault('quota'));
    expect(mock.snapshot()).toEqual({ items: '[{' });
    mock.setQuota(Infinity);
    mock.local.setItem.calls.reset();
    store.add(bolt);
    expect(mock.local.setItem.calls.allArgs()).toEqual([
      ['items:corrupt', '[{'],
      ['items', JSON.stringify([bolt])],
    ]);
  });

  it('names clear() as the way out if there is no room for the copy', () => {
    useMock({ items: '[{' }).mock.fill();
    expect(() => openStore().add(bolt)).toThrowMatching(fault('quota', 'clear()'));
  });
});
