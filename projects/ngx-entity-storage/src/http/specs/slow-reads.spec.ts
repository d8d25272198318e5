import { HttpEventType } from '@angular/common/http';
import { listResource } from 'ngx-entity-storage';
import { inContext, requestsOf, stateOf } from '../../resources/spec-support/resource-app';
import {
  answer,
  API,
  bolt,
  having,
  nut,
  startApp,
  useMockClock,
  watch,
} from '../spec-support/widget-app';

describe('A read whose answer is still arriving when its time is up', () => {
  useMockClock();
  let app;
  beforeEach(() => void (app = startApp({ recovery: true, api: { timeout: 1000 } })));

  function trickle(request, milliseconds = 3000) {
    for (let time = 0; time < milliseconds; time += 500) {
      jasmine.clock().tick(500);
      request.event({ type: HttpEventType.DownloadProgress, loaded: time });
    }
    return request;
  }

  it('is waited for if nothing is cached', () => {
    const [read, resource] = [watch(app.api.getAll()), inContext(() => listResource(app.api))];
    const request = trickle(requestsOf(app)[0]);
    expect([read.values, resource.status()]).toEqual([[], 'loading']);
    answer(request, 200, [bolt]);
    expect([read.values, resource.value()]).toEqual([[[bolt]], [bolt]]);
  });

  it('gives callers the cache, even late ones, and is stored after they have left', () => {
    app.store.add(bolt);
    const read = watch(app.api.getAll());
    const request = trickle(app.http.expectOne(API));
    expect([read.values, read.done, app.connectivity.online()]).toEqual([[[bolt]], true, true]);
    app.store.add(nut);
    expect(watch(app.api.getAll()).values).toEqual([[bolt, nut]]);
    app.http.expectNone(API);

    answer(request, 200, [{ ...bolt, stock: 1 }]);
    expect([app.store.getById(1).stock, app.api.status().source]).toEqual([1, 'network']);
  });

  it('reaches a resource that has shown the cache meanwhile', () => {
    app.store.add(bolt);
    const resource = inContext(() => listResource(app.api));
    const request = trickle(requestsOf(app)[0]);
    expect(stateOf(resource)).toEqual(['resolved', 'cache', [bolt]]);
    answer(request, 200, [nut]);
    expect(stateOf(resource)).toEqual(['resolved', 'network', [nut]]);
  });

  it('ends once nothing has come for as long as the timeout', () => {
    watch(app.api.getAll());
    const request = trickle(app.http.expectOne(API), 1500);
    jasmine.clock().tick(999);
    expect(request.cancelled).toBeFalse();
    jasmine.clock().tick(1);
    expect(request.cancelled).toBeTrue();
    expect(app.api.status().error).toEqual(having({ statusText: 'Timeout' }));
  });

  it('asks for no progress on the mock, unless the spec asks for recovery', () => {
    app = startApp();
    watch(app.api.getAll());
    expect(app.http.expectOne(API).request.reportProgress).toBeFalse();
  });
});
