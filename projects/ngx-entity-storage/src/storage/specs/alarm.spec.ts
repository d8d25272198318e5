import { ApplicationRef, NgZone } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { IndexedDbEntityService, storedSignal } from 'ngx-entity-storage';
import { FakeStorageArea } from 'ngx-entity-storage/fake';
import { provideMockStorage } from 'ngx-entity-storage/testing';
import { bolt, openStore } from '../../entities/spec-support/stores';
import { openTab, useClock, useMock } from '../spec-support/apps';

const DAY = 86_400_000;

describe('Timers for expiry', () => {
  it('do not keep the application unstable', async () => {
    useMock();
    openStore({ ttl: DAY }).add(bolt);
    await expectAsync(TestBed.inject(ApplicationRef).whenStable()).toBeResolved();
  });

  describe('on a fake clock', () => {
    useClock();

    it("are set outside Angular's zone, and ring inside it", () => {
      useMock();
      const [zone, store] = [TestBed.inject(NgZone), openStore({ ttl: 10 })];
      // Only a timer that is set through this spy can now ring.
      const outside = spyOn(zone, 'runOutsideAngular');
      const inside = spyOn(zone, 'run').and.callThrough();
      const rung = jasmine.createSpy();
      store.add(bolt);
      store.changes$.subscribe(rung);
      const setTimers = outside.calls.allArgs().map(([task]) => task);
      jasmine.clock().tick(10);
      expect(rung).not.toHaveBeenCalled();
      setTimers.forEach((task) => task());
      inside.calls.reset();
      jasmine.clock().tick(10);
      expect(rung).toHaveBeenCalledTimes(1);
      expect(inside).toHaveBeenCalled();
    });

    it('last longer than the longest timeout that a browser takes', () => {
      const area = new FakeStorageArea();
      const [app, ttl] = [openTab(area), 60 * DAY];
      openStore({ ttl }, app).add(bolt);
      app.run(() => storedSignal('code', '', { ttl })).set('1234');
      jasmine.clock().tick(ttl - 1);
      expect(Object.keys(area.snapshot())).toEqual(['items', 'code']);
      jasmine.clock().tick(1);
      expect(area.snapshot()).toEqual({});
    });

    it('are not started under timers: false, where getAll() notices expiry', () => {
      const { mock } = useMock({}, [provideMockStorage({ timers: false })]);
      const store = openStore({ ttl: 10 });
      store.add(bolt);
      jasmine.clock().tick(20);
      expect(Object.keys(mock.snapshot())).toEqual(['items']);
      expect([store.getAll(), mock.snapshot()]).toEqual([[], {}]);
    });

    it('are not needed for signals to notice expiry at a pageshow event', async () => {
      useMock({}, [provideMockStorage({ timers: false })]);
      const store = openStore({ ttl: 10 });
      const { code, database } = TestBed.runInInjectionContext(() => ({
        code: storedSignal('code', '', { ttl: 10 }),
        database: new IndexedDbEntityService({ key: 'parts', ttl: 10 }),
      }));
      const shown = () => [code(), store.entities(), database.entities()];
      code.set('1234');
      store.add(bolt);
      await database.add(bolt);
      expect(shown()).toEqual(['1234', [bolt], [bolt]]);
      jasmine.clock().tick(20);
      expect(shown()).toEqual(['1234', [bolt], [bolt]]);
      window.dispatchEvent(new Event('pageshow'));
      expect(shown()).toEqual(['', [], []]);
    });

    it('stop with the application', () => {
      const area = new FakeStorageArea();
      const app = openTab(area);
      openStore({ ttl: 10 }, app).add(bolt);
      app.close();
      jasmine.clock().tick(20);
      expect(Object.keys(area.snapshot())).toEqual(['items']);
    });
  });
});
