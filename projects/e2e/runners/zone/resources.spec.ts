import { Component, inject, input, Type } from '@angular/core';
import { fakeAsync, flush, TestBed } from '@angular/core/testing';
import { cachedResource, entityResource, listResource, withOutbox } from 'ngx-entity-storage';
import { bolt, ProductApi } from '../app/shop';
import { configure, failWithNoNetwork, http, URL } from './shop-api';

@Component({ template: '{{ list.status() }} {{ list.value()?.length }}' })
class ListPage {
  readonly list = listResource(inject(ProductApi));
}

@Component({
  template: '{{ product.status() }} {{ product.hasValue() ? product.value()?.name : "" }}',
})
class DetailPage {
  readonly id = input.required<number>();
  readonly product = entityResource(inject(ProductApi), this.id);
}

@Component({ template: '{{ me.source() }} {{ me.value()?.name }}' })
class ProfilePage {
  readonly me = cachedResource<{ name: string }>(() => '/me');
}

function render(page: Type<unknown>, inputs: Record<string, unknown> = {}) {
  const fixture = TestBed.createComponent(page);
  for (const [name, value] of Object.entries(inputs)) fixture.componentRef.setInput(name, value);
  fixture.detectChanges();
  const text = () => {
    flush();
    fixture.detectChanges();
    return fixture.nativeElement.textContent.trim();
  };
  return { fixture, text };
}

describe('In fakeAsync', () => {
  const nut = { id: 2, name: 'Nut' };
  afterEach(() => http().verify());

  it('listResource shows the cache, then the answer, then a queued write', fakeAsync(() => {
    configure([withOutbox()], { seed: { products: [bolt] } });
    const { text } = render(ListPage);
    expect(text()).toBe('reloading 1');
    http().expectOne(URL).flush([bolt, nut]);
    expect(text()).toBe('resolved 2');

    TestBed.inject(ProductApi).remove(nut.id).subscribe();
    expect(text()).toBe('resolved 1');
    failWithNoNetwork(`${URL}/2`);
    expect(text()).toBe('resolved 1');
  }));

  it('a resource has asked by the end of detectChanges()', fakeAsync(() => {
    configure();
    const { text } = render(ListPage);
    http().expectOne(URL).flush([bolt]);
    expect(text()).toBe('resolved 1');
  }));

  it('entityResource follows a required input, and cancels the old request', fakeAsync(() => {
    configure();
    const { fixture, text } = render(DetailPage, { id: 1 });
    expect(text()).toBe('loading');
    const first = http().expectOne(`${URL}/1`);

    fixture.componentRef.setInput('id', 2);
    expect(text()).toBe('loading');
    http().expectOne(`${URL}/2`).flush(nut);
    expect([text(), first.cancelled]).toEqual(['resolved Nut', true]);
  }));

  it('entityResource shows an error where nothing is cached', fakeAsync(() => {
    configure();
    const { text } = render(DetailPage, { id: 1 });
    text();
    http().expectOne(`${URL}/1`).flush('', { status: 500, statusText: 'Error' });
    expect(text()).toBe('error');
  }));

  it('cachedResource gives the last answer in an outage', fakeAsync(() => {
    configure();
    const first = render(ProfilePage);
    first.text();
    http().expectOne('/me').flush({ name: 'Ann' });
    expect(first.text()).toBe('network Ann');
    first.fixture.destroy();

    const second = render(ProfilePage);
    second.text();
    failWithNoNetwork('/me');
    expect(second.text()).toBe('cache Ann');
  }));
});

it('whenStable() waits for the answer to a resource', async () => {
  configure();
  const fixture = TestBed.createComponent(ListPage);
  fixture.autoDetectChanges();
  setTimeout(() => http().expectOne(URL).flush([bolt]));
  await fixture.whenStable();
  expect(fixture.nativeElement.textContent).toBe('resolved 1');
});
