import { signal } from '@angular/core';
import { withNamespace } from 'ngx-entity-storage';
import { catchError, Subject, switchMap } from 'rxjs';
import { answer, API, bolt, having, useMockClock, watch } from '../../http/spec-support/widget-app';
import { startOutboxApp } from '../spec-support/outbox-app';

describe('When circumstances change under a write, the outbox', () => {
  useMockClock();

  it('cancels a request that an interceptor repeats for the next user, and keeps it', async () => {
    const [user, signedIn] = [signal('ann'), new Subject<void>()];
    const repeatAfterSignIn = (request, next) =>
      next(request).pipe(catchError(() => signedIn.pipe(switchMap(() => next(request)))));
    const app = startOutboxApp({
      features: [withNamespace(user)],
      interceptors: [repeatAfterSignIn],
    });
    watch(app.api.add({ name: 'secret' }));
    const first = await app.respond(401);

    user.set('bob');
    signedIn.next();
    expect((await app.requests()).map(({ cancelled }) => cancelled)).toEqual([true]);

    user.set('ann');
    void app.outbox.flush();
    expect(await app.respond(201, { id: 1, name: 'secret' })).toEqual(first);
  });

  it('leaves a service that never queues to work before anybody is known', async () => {
    const app = startOutboxApp({
      features: [withNamespace(() => null)],
      api: { queue: false },
      store: { namespaced: false },
    });
    const seen = watch(app.api.add(bolt));
    await app.respond(201, bolt);
    expect(seen.values).toEqual([bolt]);
  });

  it('obeys a flush that comes straight after a failure', async () => {
    const app = startOutboxApp();
    watch(app.api.add(bolt));
    answer((await app.requests())[0], 0);
    void app.outbox.flush();
    expect((await app.requests()).length).toBe(1);
  });

  it('shows a write from before a deploy in the new version, and sends it as it was', async () => {
    const old = startOutboxApp();
    old.connectivity.workOffline(true);
    watch(old.api.update(bolt));
    watch(old.api.add({ name: 'nut' }));
    const store = { version: 2, migrations: { 2: (row) => ({ ...row, stock: 0 }) } };
    const app = startOutboxApp({ seed: old.mock.snapshot(), store });
    const pin = { id: 3, name: 'pin', stock: 5 };
    watch(app.api.update(pin));
    expect(app.api.entities()).toEqual([{ ...bolt, stock: 0 }, having({ stock: 0 }), pin]);

    expect((await app.respond(204)).body).toEqual(bolt);
    expect((await app.respond(201, null, { Location: `${API}/2` })).body).toEqual({ name: 'nut' });
    await app.respond(204);
    expect(app.store.getAll()).toEqual([
      { ...bolt, stock: 0 },
      { id: 2, name: 'nut', stock: 0 },
      pin,
    ]);
  });
});
