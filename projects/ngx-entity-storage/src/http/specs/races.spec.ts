import { signal } from '@angular/core';
import { recordsLayout, withNamespace } from 'ngx-entity-storage';
import {
  answer,
  API,
  bolt,
  having,
  nut,
  startApp,
  useMockClock,
  watch,
  widgetService,
} from '../spec-support/widget-app';

for (const [name, layout] of [
  ['array', undefined],
  ['records', recordsLayout],
] as const) {
  describe(`A slow response, in the ${name} layout,`, () => {
    useMockClock();
    const user = signal<string | null>(null);
    const newBolt = { ...bolt, name: 'new bolt' };
    let app: ReturnType<typeof startApp>;
    beforeEach(() => {
      user.set('ann');
      app = startApp({ store: { layout }, features: [withNamespace(user)] });
      app.store.addMany([bolt, nut]);
    });

    /** Starts a request, and gives the way to answer it later. */
    function start(source) {
      const seen = watch<unknown>(source);
      const request = app.http.expectOne(() => true);
      return (body: unknown, status = 200) => {
        answer(request, status, body);
        return seen.values[0];
      };
    }

    it('does not undo the writes that were answered meanwhile', () => {
      const list = start(app.api.getAll());
      const pin = { id: 3, name: 'pin' };
      start(app.api.update(newBolt))(newBolt);
      start(app.api.remove(2))(null);
      start(app.api.add({ name: 'pin' }))(pin);
      const cog = { id: 4, name: 'cog' };
      expect(list([bolt, nut, cog])).toEqual([newBolt, cog, pin]);
      expect(app.store.getAll()).toEqual([newBolt, cog, pin]);
    });

    it('does not bring back an entity that was deleted before it was ever cached', () => {
      const one = start(app.api.getById(7));
      start(app.api.remove(7))(null);
      expect(one({ id: 7, name: 'gone' })).toBeNull();
    });

    it('does not undo a write to the store itself', () => {
      const list = start(app.api.getAll());
      app.store.add(newBolt);
      expect(list([bolt])).toEqual([newBolt]);
    });

    it('does not undo a newer response, or its status', () => {
      const [list, one] = [start(app.api.getAll()), start(app.api.getById(1))];
      const outage = start(app.api.getById(2));
      start(app.api.getAll({ params: { q: 'bolt' } }))([newBolt]);
      expect(one(bolt)).toEqual(newBolt);
      expect(list([bolt])).toEqual([newBolt]);
      outage(null, 503);
      expect(app.api.status()).toEqual(having({ source: 'network', error: null }));
    });

    it('gives way to a newer whole list', () => {
      const one = start(app.api.getById(2));
      start(app.api.getAll())([newBolt]);
      expect(one(nut)).toEqual(nut);
      expect(app.store.getAll()).toEqual([newBolt]);
    });

    it('is replaced by the newer response that comes after it', () => {
      const [older, newer] = [start(app.api.getById(1)), start(app.api.getAll())];
      older({ ...bolt, name: 'older' });
      expect(newer([newBolt])).toEqual([newBolt]);
    });

    it('to a write does not undo a newer write', () => {
      const older = start(app.api.update(bolt));
      start(app.api.update(newBolt))(newBolt);
      older(bolt);
      expect(app.store.getById(1)).toEqual(newBolt);
    });

    it('is not shared with a read that starts after a write', () => {
      start(app.api.getAll());
      start(app.api.remove(2))(null);
      watch(app.api.getAll());
      expect(app.http.match(API).length).toBe(1);
    });

    it('is not shared with a read that starts after a patch to an uncached entity', () => {
      start(app.api.getAll());
      start(app.api.patch(7, { stock: 1 }))(null, 204);
      watch(app.api.getAll());
      expect(app.http.match(API).length).toBe(1);
    });

    it('does not take rows that have expired meanwhile for removed', () => {
      const { api, store } = widgetService({}, { key: 'brief', layout, ttl: 100 });
      store.addMany([bolt, nut]);
      const [one, list] = [start(api.getById(1)), start(api.getAll())];
      jasmine.clock().tick(150);
      expect(one(bolt)).toEqual(bolt);
      expect(list([bolt, nut])).toEqual([bolt, nut]);
    });

    describe("that follows another service's older read", () => {
      const stale = [
        { ...bolt, name: 'older' },
        { id: 3, name: 'deleted since' },
      ];
      let older, newer;
      beforeEach(() => {
        older = start(widgetService({}, { layout }).api.getAll());
        jasmine.clock().tick(1);
        newer = start(app.api.getAll());
      });

      it('replaces it', () => {
        older(stale);
        expect(newer([newBolt, nut])).toEqual([newBolt, nut]);
      });

      it('is not replaced by it', () => {
        newer([newBolt]);
        expect(older(stale)).toEqual(jasmine.arrayContaining([newBolt]));
      });

      it('does not undo a write that came between the two', () => {
        older(stale);
        app.store.add({ ...bolt, name: 'written' });
        expect(newer([newBolt])).toContain({ ...bolt, name: 'written' });
      });
    });

    it('to a patch goes to the namespace that asked', () => {
      const patch = start(app.api.patch(1, { stock: 3 }));
      user.set('bob');
      patch(null, 204);
      expect(app.api.entities()).toEqual([]);
      user.set('ann');
      expect(app.store.getById(1)).toEqual({ ...bolt, stock: 3 });
    });

    it('goes to the namespace that asked', () => {
      const list = start(app.api.getAll());
      user.set('bob');
      list([newBolt]);
      expect(app.api.entities()).toEqual([]);
      expect(app.api.status().source).toBe('none');
      user.set('ann');
      expect(app.api.entities()).toEqual([newBolt]);
    });

    it('is dropped after clearNamespace', () => {
      const [list, write] = [start(app.api.getAll()), start(app.api.update(newBolt))];
      app.monitor.clearNamespace('ann');
      expect(list([bolt])).toEqual([]);
      write(newBolt);
      expect(app.mock.snapshot()).toEqual({});
      expect(app.api.entities()).toEqual([]);
    });

    it('is dropped after clearNamespace in another tab', () => {
      const list = start(app.api.getAll());
      const other = app.mock.otherTab();
      other.clear();
      other.setItem('@nes/ns:"ann":@nes/cleared', '');
      other.removeItem('@nes/ns:"ann":@nes/cleared');
      list([bolt, { id: 3, name: 'pin' }]);
      expect(app.mock.snapshot()).toEqual({});
    });

    it('is emitted but not kept while nobody is known, when writes are refused', () => {
      user.set(null);
      const before = app.mock.snapshot();
      expect(start(app.api.getAll())([newBolt])).toEqual([newBolt]);
      expect(app.api.entities()).toEqual([]);
      expect(app.mock.snapshot()).toEqual(before);
      expect(watch(app.api.remove(1)).error).toEqual(having({ code: 'unavailable' }));
    });
  });
}
