import { TestBed } from '@angular/core/testing';
import { isQuotaExceededError, StorageError, StorageMonitor } from 'ngx-entity-storage';
import { collect, fault } from '../../storage/spec-support/apps';
import { describeContract } from '../spec-support/contract';
import { bolt, nut, washer } from '../spec-support/stores';

describeContract('An entity service with no room', (world) => {
  function fillAllBut(characters: number) {
    world.storage.setItem('room', 'x'.repeat(characters));
    world.fill();
    world.storage.removeItem('room');
  }

  it('changes nothing for a write or a batch that does not fit, and takes a small one', () => {
    const store = world.open();
    store.addMany([bolt, nut]);
    fillAllBut(300);
    const [before, list, changes] = [world.snapshot(), store.entities(), collect(store.changes$)];
    const big = { id: 9, name: 'x'.repeat(1000) };

    expect(() => store.add(big)).toThrowMatching(
      (error: StorageError) => fault('quota')(error) && isQuotaExceededError(error.cause),
    );
    expect(() => store.update(1, { name: big.name })).toThrowMatching(fault('quota'));
    expect(() => store.addMany([{ id: 1 }, washer, big])).toThrowMatching(fault('quota'));
    expect(() => store.setAll([washer, nut, big])).toThrowMatching(fault('quota'));

    expect(world.snapshot()).toEqual(before);
    expect(store.getAll()).toEqual([bolt, nut]);
    expect(store.entities()).toBe(list);
    expect(changes).toEqual([]);
    store.add(washer);
    expect(world.reload()).toEqual([bolt, nut, washer]);
  });

  it('starts with its entities, and can shrink, remove and clear them', () => {
    world.open().addMany([bolt, nut, washer]);
    world.fill();
    expect(world.reload()).toEqual([bolt, nut, washer]);
    expect(TestBed.inject(StorageMonitor).persistent()).toBeTrue();
    const store = world.open();
    store.remove(2);
    store.update(1, { name: '' });
    expect(world.reload()).toEqual([{ id: 1, name: '' }, washer]);
    store.clear();
    expect(world.reload()).toEqual([]);
  });

  it('keeps unreadable text that it cannot copy, until clear()', () => {
    const text = `[${'x'.repeat(500)}`;
    world.storage.setItem('items', text);
    world.fill();
    const store = world.open();
    expect(() => store.add(bolt)).toThrowMatching(fault('quota'));
    expect(world.storage.getItem('items')).toBe(text);
    store.clear();
    store.add(bolt);
    expect(world.reload()).toEqual([bolt]);
  });
});
