import { Component, inject, NgZone } from '@angular/core';
import { fakeAsync, flush, TestBed, tick, waitForAsync } from '@angular/core/testing';
import { Outbox, withOutbox } from 'ngx-entity-storage';
import { MockStorageController } from 'ngx-entity-storage/testing';
import { bolt, HOUR, ProductApi } from '../app/shop';
import { configure, failWithNoNetwork, http, URL } from './shop-api';

const api = () => TestBed.inject(ProductApi);
const outbox = () => TestBed.inject(Outbox);

describe('With timers: false', () => {
  afterEach(() => http().verify());

  it('a read outlasts flush()', fakeAsync(() => {
    configure();
    const onList = jasmine.createSpy();
    api().getAll().subscribe(onList);
    expect(flush()).toBe(0);
    http().expectOne(URL).flush([bolt]);
    expect(onList).toHaveBeenCalledOnceWith([bolt]);
  }));

  it('an offline write waits for Outbox.flush(), however much time passes', fakeAsync(() => {
    configure([withOutbox()]);
    api().add(bolt).subscribe();
    expect(flush()).toBe(0);
    failWithNoNetwork();
    expect(flush()).toBe(0);
    tick(HOUR / 2);
    http().expectNone(URL);

    void outbox().flush();
    flush();
    http().expectOne(URL).flush(bolt);
    expect(flush()).toBe(0);
    expect([outbox().pending(), api().entities()]).toEqual([[], [bolt]]);
  }));

  it('Outbox.send shows its change, and gives the answer', fakeAsync(() => {
    configure([withOutbox()], { seed: { products: [bolt] } });
    const onAnswer = jasmine.createSpy();
    const entity = { api: api(), id: bolt.id, changes: { name: 'Sold' } };
    outbox()
      .send({ method: 'POST', url: `${URL}/1/sell`, entity })
      .subscribe(onAnswer);
    flush();
    expect(api().entities()[0].name).toBe('Sold');
    http().expectOne(`${URL}/1/sell`).flush({ receipt: 7 });
    flush();
    expect(onAnswer).toHaveBeenCalledOnceWith({ receipt: 7 });
    expect([outbox().pending(), api().entities()[0].name]).toEqual([[], 'Sold']);
  }));

  it('Outbox.send keeps a file queued', fakeAsync(() => {
    configure([withOutbox()]);
    const onAnswer = jasmine.createSpy();
    const body = new File(['photo'], 'bolt.jpg');
    outbox().send({ method: 'PUT', url: '/photos/1', body }).subscribe(onAnswer);
    flush();
    failWithNoNetwork('/photos/1');
    flush();
    expect(onAnswer).toHaveBeenCalledOnceWith(undefined);
    expect(outbox().pending()).toHaveSize(1);
  }));

  for (const [name, wrap] of Object.entries({
    fakeAsync,
    waitForAsync,
    plain: (f: () => void) => f,
  })) {
    describe(`an outbox that a ${name} beforeEach has started`, () => {
      beforeEach(
        wrap(() => {
          configure([withOutbox()]);
          api();
        }),
      );

      it('sends in fakeAsync', fakeAsync(() => {
        api().add(bolt).subscribe();
        flush();
        http().expectOne(URL).flush(bolt);
        flush();
        expect(outbox().pending()).toEqual([]);
      }));
    });
  }

  it('a queued write is sent after a reload', fakeAsync(() => {
    configure([withOutbox()]);
    api().add(bolt).subscribe();
    flush();
    failWithNoNetwork();
    flush();
    const seed = TestBed.inject(MockStorageController).snapshot();

    TestBed.resetTestingModule();
    configure([withOutbox()], { seed });
    expect(api().entities()).toEqual([bolt]);
    void outbox().flush();
    flush();
    http().expectOne(URL).flush(bolt);
    flush();
    expect(outbox().pending()).toEqual([]);
  }));
});

describe('With timers', () => {
  it('tick() brings the retry of an offline write', fakeAsync(() => {
    configure([withOutbox()], { timers: true });
    api().add(bolt).subscribe();
    tick();
    failWithNoNetwork();
    tick();
    http().expectNone(URL);
    tick(2000);
    http().expectOne(URL).flush(bolt);
    tick();
    expect(outbox().pending()).toEqual([]);
  }));
});

@Component({ template: '<button (click)="save()">{{ label }}</button>' })
class SaveButton {
  readonly api = inject(ProductApi);
  label = 'Save';
  wasInZone = false;

  save() {
    this.api.add(bolt).subscribe(() => {
      this.wasInZone = NgZone.isInAngularZone();
      setTimeout(() => (this.label = 'Saved'), 100);
    });
  }
}

describe("A timer that a write's subscriber starts", () => {
  const answer = () => http().expectOne(URL).flush(bolt);
  const WRITES = [
    { name: 'sent directly', features: [], end: answer },
    { name: 'sent from the queue', features: [withOutbox()], end: answer },
    { name: 'left in the queue', features: [withOutbox()], end: () => failWithNoNetwork() },
  ];

  for (const { name, features, end } of WRITES) {
    it(`updates the view, where the write was ${name}`, fakeAsync(() => {
      configure(features);
      const fixture = TestBed.createComponent(SaveButton);
      fixture.autoDetectChanges();
      fixture.nativeElement.querySelector('button').click();
      tick();
      end();
      tick(100);
      expect(fixture.componentInstance.wasInZone).toBeTrue();
      expect(fixture.nativeElement.textContent).toBe('Saved');
    }));
  }
});
