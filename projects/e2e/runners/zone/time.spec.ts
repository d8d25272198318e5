import { fakeAsync, flush, TestBed, tick, waitForAsync } from '@angular/core/testing';
import { storedSignal } from 'ngx-entity-storage';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';
import { bolt, CountPage, HOUR, ProductStore } from '../app/shop';

const openCode = () => TestBed.runInInjectionContext(() => storedSignal('code', '', { ttl: HOUR }));

function fill(timers: boolean) {
  TestBed.configureTestingModule({ providers: [provideMockStorage({ timers })] });
  TestBed.inject(ProductStore).add(bolt);
  openCode().set('1234');
}

const contents = () => [TestBed.inject(ProductStore).getAll(), openCode()()];
const storedKeys = () => Object.keys(TestBed.inject(MockStorageController).snapshot());

describe('With timers: false, data with a ttl', () => {
  for (const [name, wrap] of Object.entries({ fakeAsync, waitForAsync })) {
    describe(`that beforeEach stores in ${name}`, () => {
      beforeEach(wrap(() => fill(false)));

      it('is there when the spec starts', () => {
        expect(contents()).toEqual([[bolt], '1234']);
      });
    });
  }

  it('outlasts flush(), and a read still notices its expiry', fakeAsync(() => {
    fill(false);
    expect(flush()).toBe(0);
    expect(contents()).toEqual([[bolt], '1234']);
    tick(HOUR);
    expect(contents()).toEqual([[], '']);
  }));
});

describe('With timers, data with a ttl', () => {
  it('leaves the screen at tick()', fakeAsync(() => {
    fill(true);
    const fixture = TestBed.createComponent(CountPage);
    fixture.autoDetectChanges();
    tick(HOUR - 1);
    expect(fixture.nativeElement.textContent).toBe('1');
    tick(1);
    expect([fixture.nativeElement.textContent, storedKeys()]).toEqual(['0', []]);
  }));

  it('expires on jasmine.clock()', () => {
    jasmine.clock().withMock(() => {
      jasmine.clock().mockDate();
      fill(true);
      jasmine.clock().tick(HOUR - 1);
      expect(storedKeys()).toEqual(['products', 'code']);
      jasmine.clock().tick(1);
      expect(storedKeys()).toEqual([]);
    });
  });

  it('does not hold up whenStable()', async () => {
    fill(true);
    const fixture = TestBed.createComponent(CountPage);
    fixture.detectChanges();
    await expectAsync(fixture.whenStable()).toBeResolved();
  });
});
