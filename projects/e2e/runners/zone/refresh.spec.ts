import { Component, inject } from '@angular/core';
import { fakeAsync, TestBed, tick } from '@angular/core/testing';
import { infiniteResource, listResource } from 'ngx-entity-storage';
import { bolt, ProductApi } from '../app/shop';
import { configure, failWithNoNetwork, http, URL } from './shop-api';

@Component({
  template: `
    @for (product of feed.value(); track product.id) {
      {{ product.name }}
    }
    @if (feed.hasMore()) {
      <button (click)="feed.loadMore()">More</button>
    }
  `,
})
class FeedPage {
  readonly feed = infiniteResource(inject(ProductApi), {
    next: ({ pageNumber }) => (pageNumber === 1 ? { page: 2 } : null),
    refreshEvery: 60_000,
  });
}

@Component({ template: '{{ list.status() }}' })
class ListPage {
  readonly list = listResource(inject(ProductApi));
}

function render(page: typeof FeedPage | typeof ListPage) {
  const fixture = TestBed.createComponent<unknown>(page);
  const textAfter = (milliseconds = 0) => {
    tick(milliseconds);
    fixture.detectChanges();
    return fixture.nativeElement.textContent.trim().replace(/\s+/g, ' ');
  };
  textAfter();
  return { fixture, textAfter };
}

describe('In fakeAsync, with the timers of the mock on', () => {
  const nut = { id: 2, name: 'Nut' };
  afterEach(() => http().verify());

  it('infiniteResource loads more, refreshes all its pages, and is stable between', fakeAsync(() => {
    configure([], { timers: true });
    const { fixture, textAfter } = render(FeedPage);
    http().expectOne(URL).flush([bolt]);
    expect(textAfter()).toBe('Bolt More');
    fixture.nativeElement.querySelector('button').click();
    textAfter();
    http().expectOne(`${URL}?page=2`).flush([nut]);
    expect(textAfter()).toBe('Bolt Nut');
    tick(1000);
    expect(fixture.isStable()).toBe(true);

    expect(textAfter(59_000)).toBe('Bolt Nut');
    http().expectOne(URL).flush([nut]);
    http().expectOne(`${URL}?page=2`).flush([bolt]);
    expect(textAfter()).toBe('Nut Bolt');
  }));

  it('a resource tries again after an outage, if the spec asks for recovery', fakeAsync(() => {
    configure([], { timers: true, recovery: true });
    const { textAfter } = render(ListPage);
    failWithNoNetwork();
    expect(textAfter()).toBe('error');
    textAfter(1000);
    http().expectOne(URL).flush([bolt]);
    expect(textAfter()).toBe('resolved');
  }));
});
