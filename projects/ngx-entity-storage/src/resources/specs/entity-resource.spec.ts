import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { entityResource } from 'ngx-entity-storage';
import { API, bolt, having, nut, useMockClock, watch } from '../../http/spec-support/widget-app';
import { OutboxApp, startOutboxApp } from '../../outbox/spec-support/outbox-app';
import { inContext, load, stateOf } from '../spec-support/resource-app';

describe('entityResource', () => {
  useMockClock();
  let app: OutboxApp;
  let resource;
  const id = signal<number | string | undefined>(1);
  beforeEach(() => {
    app = startOutboxApp();
    id.set(1);
    resource = inContext(() => entityResource(app.api, id));
  });

  it('shows the cached entity at once, then the fresh one, and follows its id', () => {
    app.store.add(bolt);
    expect(stateOf(resource)).toEqual(['reloading', 'cache', bolt]);
    load(app, 200, { ...bolt, stock: 1 });
    expect(stateOf(resource)).toEqual(['resolved', 'network', { ...bolt, stock: 1 }]);
    id.set(2);
    expect(stateOf(resource)).toEqual(['loading', 'none', undefined]);
    id.set(undefined);
    expect(resource.status()).toBe('idle');
  });

  for (const status of [404, 410]) {
    it(`is null on ${status}`, () => {
      app.store.add(bolt);
      load(app, status);
      expect(stateOf(resource)).toEqual(['resolved', 'network', null]);
    });
  }

  for (const [status, body, error] of [
    [500, null, { status: 500 }],
    [403, null, { status: 403 }],
    [0, null, { code: 'offline' }],
    [200, { no: 'id' }, { code: 'invalid' }],
  ] as const) {
    it(`is an error, and not null, on ${status} with nothing cached`, () => {
      load(app, status, body);
      expect(stateOf(resource)).toEqual(['error', 'none', having(error)]);
    });
  }

  it('is an error for an id that cannot be asked for', () => {
    id.set(NaN);
    TestBed.tick();
    expect(resource.error()).toEqual(having({ code: 'invalid' }));
    app.http.verify();
  });

  it('follows pending writes, down to null', () => {
    app.store.add(bolt);
    app.connectivity.workOffline(true);
    TestBed.tick();
    watch(app.api.patch(1, { stock: 2 }));
    expect(stateOf(resource)).toEqual(['resolved', 'cache', { ...bolt, stock: 2 }]);
    watch(app.api.remove(1));
    expect(stateOf(resource)).toEqual(['resolved', 'cache', null]);
  });

  it('shows an entity under its temporary id, and keeps it when the real one comes', async () => {
    app.connectivity.workOffline(true);
    id.set(watch(app.api.add({ name: 'nut' })).values[0].id);
    TestBed.tick();
    expect(stateOf(resource)).toEqual(['resolved', 'cache', having({ name: 'nut' })]);
    app.connectivity.workOffline(false);
    await app.respond(201, nut);
    expect(resource.value()).toEqual(nut);
    expect(load(app, 200, nut)).toBe(`${API}/2`);
  });

  it('keeps an entity that a whole list leaves out, until it is deleted or gets 404', async () => {
    for (const end of [() => app.api.remove(1), () => app.api.getById(1)]) {
      resource.reload();
      load(app, 200, bolt);
      watch(app.api.patch(1, { stock: 0 }));
      await app.respond(204);
      expect(resource.value()).toEqual({ ...bolt, stock: 0 });
      watch(app.api.getAll());
      load(app, 200, [nut]);
      expect(resource.value()).toEqual({ ...bolt, stock: 0 });
      watch<unknown>(end());
      await app.respond(404);
      expect(resource.value()).toBeNull();
    }
  });

  it('shows the entity that the server gives for a slug', () => {
    id.set('m8-nut');
    load(app, 200, nut);
    expect(resource.value()).toEqual(nut);
  });
});
