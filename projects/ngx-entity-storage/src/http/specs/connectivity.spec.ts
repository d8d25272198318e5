import { answer, API, bolt, having, startApp, watch } from '../spec-support/widget-app';

describe('Connectivity', () => {
  it("starts from the browser's hint, which does not stop a request", () => {
    spyOnProperty(navigator, 'onLine').and.returnValue(false);
    const { api, http, connectivity } = startApp();
    expect(connectivity.online()).toBeFalse();
    const seen = watch(api.getAll());
    answer(http.expectOne(API), 200, [bolt]);
    expect(seen.values).toEqual([[bolt]]);
    expect(connectivity.online()).toBeTrue();
  });

  it("follows the browser's events, and how requests end", () => {
    const { api, http, connectivity } = startApp();
    const after = (status: number, body?: string) => {
      watch(api.getAll());
      answer(http.expectOne(API), status, body);
      return connectivity.online();
    };
    expect([after(0), after(404), after(504), after(500), after(200, '<html>')]).toEqual([
      false,
      true,
      false,
      true,
      false,
    ]);
    window.dispatchEvent(new Event('online'));
    expect(connectivity.online()).toBeTrue();
    window.dispatchEvent(new Event('offline'));
    expect(connectivity.online()).toBeFalse();
  });

  it('lets no request leave while working offline', () => {
    const { api, http, store, connectivity } = startApp();
    store.add(bolt);
    connectivity.workOffline(true);
    expect(watch(api.getAll()).values).toEqual([[bolt]]);
    expect(api.status()).toEqual(having({ source: 'cache', error: having({ code: 'offline' }) }));
    expect(watch(api.remove(1)).error).toEqual(having({ code: 'offline' }));
    expect(http.match(() => true)).toEqual([]);
    expect(connectivity.online()).toBeFalse();
    connectivity.workOffline(false);
    expect(connectivity.online()).toBeTrue();
  });
});
