import { AsyncPipe } from '@angular/common';
import { HttpClient, provideHttpClient, withInterceptors } from '@angular/common/http';
import { provideHttpClientTesting } from '@angular/common/http/testing';
import { Component, inject } from '@angular/core';
import { fakeAsync, flushMicrotasks, TestBed, tick } from '@angular/core/testing';
import { offlineReadsInterceptor, provideLocalStorage, withIndexedDb } from 'ngx-entity-storage';
import { provideMockStorage } from 'ngx-entity-storage/testing';
import { failWithNoNetwork, http, URL } from './shop-api';

@Component({ imports: [AsyncPipe], template: '{{ names | async }}' })
class NamesPage {
  readonly names = inject(HttpClient).get<string[]>(URL);
}

function render() {
  const fixture = TestBed.createComponent(NamesPage);
  fixture.detectChanges();
  return () => {
    flushMicrotasks();
    fixture.detectChanges();
    return fixture.nativeElement.textContent;
  };
}

for (const [place, features] of Object.entries({
  localStorage: [],
  IndexedDB: [withIndexedDb()],
})) {
  describe(`In fakeAsync, offlineReadsInterceptor with ${place}`, () => {
    // With `flush: false`, a timer that is left fails the spec.
    it('gives the copy in an outage and after the timeout, and leaves no timer', fakeAsync(
      () => {
        TestBed.configureTestingModule({
          providers: [
            provideHttpClient(withInterceptors([offlineReadsInterceptor({ match: () => true })])),
            provideHttpClientTesting(),
            provideLocalStorage(...features),
            provideMockStorage(),
          ],
        });
        const online = render();
        http().expectOne(URL).flush(['Bolt']);
        expect(online()).toBe('Bolt');

        const offline = render();
        failWithNoNetwork();
        expect(offline()).toBe('Bolt');

        const slow = render();
        tick(10_000);
        expect(slow()).toBe('Bolt');
        http().expectOne(URL).flush(['Nut']);
        expect(slow()).toBe('Bolt');
      },
      { flush: false },
    ));
  });
}
