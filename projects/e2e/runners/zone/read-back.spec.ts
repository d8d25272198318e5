import { Component, inject } from '@angular/core';
import { fakeAsync, flush, TestBed, tick } from '@angular/core/testing';
import { Outbox, withOutbox, withReadBack } from 'ngx-entity-storage';
import { bolt, ProductApi } from '../app/shop';
import { configure, failWithNoNetwork, http, URL } from './shop-api';

@Component({
  template: `
    @for (write of outbox.failed(); track write.id) {
      {{ write.conflicts?.[0]?.theirs ?? write.lastError }}
    }
  `,
})
class Failures {
  readonly outbox = inject(Outbox);
}

describe('In fakeAsync,', () => {
  afterEach(() => http().verify());

  it('an edit is read back, and its conflict shows in a template', fakeAsync(() => {
    configure([withOutbox(), withReadBack()], { seed: { products: [bolt] } });
    const fixture = TestBed.createComponent(Failures);
    fixture.autoDetectChanges();
    TestBed.inject(ProductApi).patch(bolt.id, { name: 'Mine' }).subscribe();
    flush();
    failWithNoNetwork(`${URL}/1`);
    flush();

    void TestBed.inject(Outbox).flush();
    flush();
    http()
      .expectOne({ method: 'GET', url: `${URL}/1` })
      .flush({ ...bolt, name: 'Theirs' });
    flush();
    expect(fixture.nativeElement.textContent).toContain('Theirs');
  }));

  it('a write without a status is probed, with recovery: true', fakeAsync(() => {
    configure([withOutbox()], { recovery: true, timers: true });
    const fixture = TestBed.createComponent(Failures);
    fixture.autoDetectChanges();
    TestBed.inject(ProductApi).add(bolt).subscribe();
    tick();
    failWithNoNetwork();
    for (let count = 0; count < 5; count++) {
      tick(1000 * 2 ** count);
      failWithNoNetwork();
      tick();
      http().expectOne({ method: 'GET', url: URL }).flush([]);
    }
    flush();
    expect(fixture.nativeElement.textContent).toContain('The server answers other requests.');
  }));
});
