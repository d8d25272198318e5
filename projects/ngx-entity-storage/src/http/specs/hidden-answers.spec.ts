import { HttpEventType, HttpHeaderResponse, HttpHeaders } from '@angular/common/http';
import { cachedResource } from 'ngx-entity-storage';
import { catchError, throwError } from 'rxjs';
import { inContext, load } from '../../resources/spec-support/resource-app';
import { PAGE, reply } from '../spec-support/replies';
import { answer, API, bolt, startApp, watch } from '../spec-support/widget-app';

const own = new Error('Something went wrong');
const rethrowing = (rewrite) => (request, next) =>
  next(request).pipe(catchError((error) => throwError(() => rewrite(error))));

function start(interceptor, recovery = true) {
  const app = startApp({ recovery, interceptors: [interceptor] });
  app.store.add(bolt);
  return app;
}

describe('A read behind an interceptor that throws its own error', () => {
  for (const [status, isOutage] of [
    [0, true],
    [503, true],
    [403, false],
    [404, false],
  ] as const) {
    it(`${isOutage ? 'gives the cache' : 'errors'} after status ${status}`, () => {
      const app = start(rethrowing(() => own));
      const read = watch(app.api.getAll());
      const request = app.http.expectOne(API);
      if (status) request.event(new HttpHeaderResponse({ status }));
      answer(request, status);
      expect([read.values, read.error]).toEqual(isOutage ? [[[bolt]], undefined] : [[], own]);
    });
  }

  it('gives the cache if the answer was cut off', () => {
    const app = start(rethrowing(() => own));
    const read = watch(app.api.getAll());
    const request = app.http.expectOne(API);
    request.event(new HttpHeaderResponse({ status: 200 }));
    request.event({ type: HttpEventType.DownloadProgress, loaded: 5, total: 50 });
    answer(request, 0);
    expect(read.values).toEqual([[bolt]]);
  });

  it('gives the cache for a request that never left only while the browser is offline', () => {
    const app = start(() => throwError(() => own));
    expect(watch(app.api.getAll()).error).toBe(own);
    spyOnProperty(navigator, 'onLine').and.returnValue(false);
    expect(watch(app.api.getAll()).values).toEqual([[bolt]]);
  });

  it('errors on the mock without recovery, where no status is ever seen', () => {
    const app = start(
      rethrowing(() => own),
      false,
    );
    const read = watch(app.api.getAll());
    answer(app.http.expectOne(API), 403);
    expect(read.error).toBe(own);
  });
});

describe('Behind an interceptor that keeps only the body and the status', () => {
  const interceptor = rethrowing(({ error, status }) => ({ ...error, status }));

  for (const backend of ['xhr', 'fetch'] as const) {
    it(`a page is no proof of a write, on ${backend}`, () => {
      const app = start(interceptor);
      const write = watch(app.api.remove(1));
      reply(app.http.expectOne(`${API}/1`), { status: 200, text: PAGE }, backend);
      expect([write.done, app.store.getAll()]).toEqual([false, [bolt]]);
    });
  }

  it("a sign-in page's 404 evicts nothing", () => {
    const app = start(interceptor);
    const read = watch(app.api.getById(1));
    const request = app.http.expectOne(`${API}/1`);
    request.event(
      new HttpHeaderResponse({ status: 404, url: '/login', headers: new HttpHeaders() }),
    );
    answer(request, 404);
    expect(read.values).toEqual([bolt]);
  });

  it('a POST that may go without a preflight asks XHR for no progress', () => {
    const app = start(interceptor);
    watch(app.api.add({ name: 'nut' }));
    expect(app.http.expectOne(API).request.reportProgress).toBeFalse();
  });
});

describe('A JSON string that holds markup', () => {
  it('is no page', () => {
    const app = startApp();
    const resource = inContext(() => cachedResource(() => '/api/terms'));
    load(app, 200, PAGE, { 'Content-Type': 'application/json' });
    expect([resource.value(), app.connectivity.online()]).toEqual([PAGE, true]);
  });
});
